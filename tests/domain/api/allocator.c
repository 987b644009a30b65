#include "allocator.h"

#include <dirent.h>
#include <errno.h>
#include <execinfo.h>
#include <link.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* These are called before AddressSanitizer has started. */
#define EARLY __attribute__((no_sanitize("address", "undefined")))
#define NAMED(name) __asm__(#name)
#define FRAMES_MAX 12

struct allocator allocator;

/* The next allocator is AddressSanitizer's if there is one, and else glibc's. */
void *checked_malloc(size_t size) NAMED(__interceptor_malloc) __attribute__((weak));
void *checked_calloc(size_t count, size_t size) NAMED(__interceptor_calloc) __attribute__((weak));
void *checked_realloc(void *old, size_t size) NAMED(__interceptor_realloc) __attribute__((weak));
void *checked_memalign(size_t unit, size_t size) NAMED(__interceptor_memalign)
    __attribute__((weak));
void *plain_malloc(size_t size) NAMED(__libc_malloc);
void *plain_calloc(size_t count, size_t size) NAMED(__libc_calloc);
void *plain_realloc(void *old, size_t size) NAMED(__libc_realloc);
void *plain_memalign(size_t unit, size_t size) NAMED(__libc_memalign);

/* LeakSanitizer knows the dynamic linker's blocks by who called malloc(), and that is now this
 * file. */
const char *leaks_to_ignore(void) NAMED(__lsan_default_suppressions);

const char *leaks_to_ignore(void)
{
    return "leak:/ld-linux";
}

struct stack {
    void *frames[FRAMES_MAX];
    int count;
};

static int is_preloaded_and_on(struct dl_phdr_info *library, size_t size, void *argument)
{
    const struct stack *stack = argument;

    (void)size;
    if (strstr(library->dlpi_name, "-preload.so") == NULL) {
        return false;
    }
    for (size_t i = 0; i < library->dlpi_phnum; i++) {
        uintptr_t start = library->dlpi_addr + library->dlpi_phdr[i].p_vaddr;

        for (int at = 0; at < stack->count; at++) {
            if ((uintptr_t)stack->frames[at] - start < library->dlpi_phdr[i].p_memsz) {
                return true;
            }
        }
    }
    return false;
}

/* The libraries that smpzone-sim preloads stand for the kernel, and abort without memory. */
static bool is_for_the_simulator(void)
{
    struct stack stack;

    stack.count = backtrace(stack.frames, FRAMES_MAX);
    return dl_iterate_phdr(is_preloaded_and_on, &stack) != 0;
}

EARLY static bool fails(void)
{
    if (!allocator.is_counting) {
        return false;
    }
    allocator.is_counting = false;
    bool counts = getenv("UMOCKDEV_DIR") == NULL || !is_for_the_simulator();
    allocator.is_counting = true;
    allocator.count += counts;
    if (!counts || allocator.failing == 0 || allocator.count < allocator.failing ||
        (allocator.count > allocator.failing && !allocator.stays_empty)) {
        return false;
    }
    errno = ENOMEM;
    return true;
}

void *scarce_malloc(size_t size) NAMED(malloc);
void *scarce_calloc(size_t count, size_t size) NAMED(calloc);
void *scarce_realloc(void *old, size_t size) NAMED(realloc);
int scarce_memalign(void **memory, size_t unit, size_t size) NAMED(posix_memalign);
char *scarce_strndup(const char *text, size_t most) NAMED(strndup);
char *scarce_strdup(const char *text) NAMED(strdup);

EARLY void *scarce_malloc(size_t size)
{
    return fails() ? NULL : (checked_malloc != NULL ? checked_malloc : plain_malloc)(size);
}

EARLY void *scarce_calloc(size_t count, size_t size)
{
    return fails() ? NULL : (checked_calloc != NULL ? checked_calloc : plain_calloc)(count, size);
}

EARLY void *scarce_realloc(void *old, size_t size)
{
    return fails() ? NULL : (checked_realloc != NULL ? checked_realloc : plain_realloc)(old, size);
}

EARLY int scarce_memalign(void **memory, size_t unit, size_t size)
{
    *memory =
        fails() ? NULL : (checked_memalign != NULL ? checked_memalign : plain_memalign)(unit, size);
    return *memory != NULL ? 0 : ENOMEM;
}

/* AddressSanitizer's own would not go through malloc(). */
char *scarce_strndup(const char *text, size_t most)
{
    size_t length = strnlen(text, most);
    char *copy = scarce_calloc(length + 1, 1);

    return copy != NULL ? memcpy(copy, text, length) : NULL;
}

char *scarce_strdup(const char *text)
{
    return scarce_strndup(text, strlen(text));
}

/* These allocate underneath the preloaded libraries, so the linker's --wrap makes them fail here.
 */

FILE *scarce_fopen(const char *path, const char *mode) NAMED(__wrap_fopen);
FILE *scarce_fopen64(const char *path, const char *mode) NAMED(__wrap_fopen64);
DIR *scarce_opendir(const char *path) NAMED(__wrap_opendir);
char *scarce_realpath(const char *path, char *resolved) NAMED(__wrap_realpath);
FILE *plain_fopen64(const char *path, const char *mode) NAMED(__real_fopen64);
DIR *plain_opendir(const char *path) NAMED(__real_opendir);
char *plain_realpath(const char *path, char *resolved) NAMED(__real_realpath);

FILE *scarce_fopen64(const char *path, const char *mode)
{
    return fails() ? NULL : plain_fopen64(path, mode);
}

FILE *scarce_fopen(const char *path, const char *mode)
{
    return scarce_fopen64(path, mode);
}

DIR *scarce_opendir(const char *path)
{
    return fails() ? NULL : plain_opendir(path);
}

char *scarce_realpath(const char *path, char *resolved)
{
    return fails() ? NULL : plain_realpath(path, resolved);
}
