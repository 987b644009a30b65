#include "smpzone-sim/linux/testbed.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#define BSG_MAJOR 247
/* It is for local use, so that a mock disk is never taken for one that this machine has mounted. */
#define DISK_MAJOR 240
#define CHARACTER_MAJOR 241
#define MINORS_PER_DISK 16U
#define MEMORY_DIRECTORY "/dev/shm"
#define MEMORY_NEEDED (UINT64_C(1) << 30)
#define OPEN_DIRECTORIES_MAX 16

static void check(struct testbed *testbed, bool ok, const char *path)
{
    if (!ok && !testbed->failed) {
        testbed->failed = true;
        problem_set(&testbed->problem, NULL, 0, "cannot make the mock devices: %s: %s", path,
                    strerror(errno));
    }
}

static bool memory_has_room(void)
{
    struct statvfs status;

    return access(MEMORY_DIRECTORY, W_OK) == 0 && statvfs(MEMORY_DIRECTORY, &status) == 0 &&
           (uint64_t)status.f_bavail * status.f_frsize >= MEMORY_NEEDED;
}

void testbed_create(struct testbed *testbed, bool large)
{
    bool in_memory = large && g_getenv("TMPDIR") == NULL && memory_has_room();

    if (in_memory) {
        g_setenv("TMPDIR", MEMORY_DIRECTORY, TRUE);
    }
    *testbed = (struct testbed){
        .umockdev = umockdev_testbed_new(),
        .roles = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, g_free)};
    if (in_memory) {
        g_unsetenv("TMPDIR");
    }
    testbed->root = umockdev_testbed_get_root_dir(testbed->umockdev);
    testbed_make_directory(testbed, "/dev/bsg"); /* else programs would list this machine's */
}

void testbed_destroy(struct testbed *testbed)
{
    g_hash_table_destroy(testbed->roles);
    g_free(testbed->root);
    g_object_unref(testbed->umockdev);
}

void testbed_make_directory(struct testbed *testbed, const char *path)
{
    g_autofree char *real = g_build_filename(testbed->root, path, NULL);

    check(testbed,
          testbed->failed || access(real, F_OK) == 0 || g_mkdir_with_parents(real, 0755) == 0,
          real);
}

void testbed_write_bytes(struct testbed *testbed, const char *directory, const char *name,
                         const void *bytes, size_t size)
{
    g_autofree char *real = g_build_filename(testbed->root, directory, name, NULL);

    testbed_make_directory(testbed, directory);
    if (!testbed->failed) {
        int fd = open(real, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);

        check(testbed, fd >= 0 && write(fd, bytes, size) == (ssize_t)size, real);
        check(testbed, fd >= 0 && close(fd) == 0, real);
    }
}

void testbed_write(struct testbed *testbed, const char *directory, const char *name,
                   const char *format, ...)
{
    g_autoptr(GString) line = g_string_new(NULL);
    va_list arguments;

    va_start(arguments, format);
    g_string_vprintf(line, format, arguments);
    va_end(arguments);
    g_string_append(line, "\n");
    testbed_write_bytes(testbed, directory, name, line->str, line->len);
}

static void make_link(struct testbed *testbed, const char *directory, const char *name,
                      const char *text)
{
    g_autofree char *real = g_build_filename(testbed->root, directory, name, NULL);

    testbed_make_directory(testbed, directory);
    check(testbed, testbed->failed || symlink(text, real) == 0, real);
}

void testbed_link(struct testbed *testbed, const char *directory, const char *name,
                  const char *target)
{
    g_autofree char *from = g_strconcat(directory, "/", NULL);
    g_autoptr(GString) text = g_string_new(NULL);
    size_t shared = 0;

    for (size_t i = 0; from[i] != '\0' && from[i] == target[i]; i++) {
        shared = from[i] == '/' ? i + 1 : shared;
    }
    for (const char *at = &from[shared]; *at != '\0'; at++) {
        g_string_append(text, *at == '/' ? "../" : "");
    }
    g_string_append(text, &target[shared]);
    make_link(testbed, directory, name, text->str);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

/* A test may have removed it already. */
void testbed_remove(struct testbed *testbed, const char *path)
{
    g_autofree char *real = g_build_filename(testbed->root, path, NULL);

    check(testbed,
          nftw(real, remove_entry, OPEN_DIRECTORIES_MAX, FTW_DEPTH | FTW_PHYS) == 0 ||
              errno == ENOENT,
          real);
}

static void set_role(struct testbed *testbed, const char *directory, const char *name,
                     struct role role)
{
    g_autofree char *real = g_build_filename(testbed->root, directory, name, NULL);
    struct stat status;

    if (stat(real, &status) == 0) {
        uint64_t inode = status.st_ino;

        testbed->device = status.st_dev;
        g_hash_table_insert(testbed->roles, g_memdup2(&inode, sizeof inode),
                            g_memdup2(&role, sizeof role));
    }
}

/* Not opened for writing: inside another simulator's domain, this process would then ask itself. */
void testbed_add_action(struct testbed *testbed, const char *directory, const char *name,
                        struct role role)
{
    g_autofree char *real = g_build_filename(testbed->root, directory, name, NULL);

    testbed_make_directory(testbed, directory);
    check(testbed, testbed->failed || mknod(real, S_IFREG | 0644, 0) == 0, real);
    set_role(testbed, directory, name, role);
}

struct role testbed_role_of(const struct testbed *testbed, uint64_t device, uint64_t inode)
{
    const struct role *role = g_hash_table_lookup(testbed->roles, &inode);

    return role != NULL && device == testbed->device ? *role : (struct role){.kind = ROLE_NONE};
}

/* Giving a node contents keeps libumockdev from spending a pty on it. */
static void add_node(struct testbed *testbed, const char *device, const char *subsystem,
                     const char *node, int major, unsigned minor)
{
    g_autofree char *record =
        g_strdup_printf("P: %s\nN: %s=00\nE: SUBSYSTEM=%s\nE: DEVNAME=/dev/%s\nA: dev=%d:%u\\n\n",
                        device + strlen("/sys"), node, subsystem, node, major, minor);
    g_autoptr(GError) error = NULL;

    if (!testbed->failed && !umockdev_testbed_add_from_string(testbed->umockdev, record, &error)) {
        testbed->failed = true;
        problem_set(&testbed->problem, NULL, 0, "cannot make the mock devices: %s", error->message);
    }
}

void testbed_add_bsg_node(struct testbed *testbed, const char *device, struct role role)
{
    const char *name = strrchr(device, '/') + 1;
    g_autofree char *node = g_strconcat("bsg/", name, NULL);

    add_node(testbed, device, "bsg", node, BSG_MAJOR, testbed->next_minor++);
    set_role(testbed, "/dev/bsg", name, role);
}

void testbed_add_block_node(struct testbed *testbed, const char *device, unsigned index)
{
    add_node(testbed, device, "block", strrchr(device, '/') + 1, DISK_MAJOR,
             index * MINORS_PER_DISK);
}

void testbed_add_character_node(struct testbed *testbed, const char *device, const char *class_name)
{
    add_node(testbed, device, class_name, strrchr(device, '/') + 1, CHARACTER_MAJOR,
             testbed->next_minor++);
}

/* libumockdev makes these links for a node, but its removal leaves them behind. */
static void remove_node_links(struct testbed *testbed, const char *device, const char *name)
{
    bool is_block = strstr(device, "/block/") != NULL;
    bool is_bsg = strstr(device, "/bsg/") != NULL;
    g_autofree char *attribute = g_build_filename(testbed->root, device, "dev", NULL);
    g_autofree char *by_name = g_strconcat("/sys/block/", name, NULL);
    g_autofree char *own = g_strconcat("/dev/.node/", is_bsg ? "bsg_" : "", name, NULL);
    g_autofree char *numbers = NULL;

    testbed_remove(testbed, by_name);
    testbed_remove(testbed, own);
    if (g_file_get_contents(attribute, &numbers, NULL, NULL)) {
        g_autofree char *by_number =
            g_build_filename("/sys/dev", is_block ? "block" : "char", g_strchomp(numbers), NULL);

        testbed_remove(testbed, by_number);
    }
}

/* Whoever has the node open keeps its inode, and so learns that it has gone. */
void testbed_remove_node(struct testbed *testbed, const char *device)
{
    const char *name = strrchr(device, '/') + 1;

    set_role(testbed, "/dev/bsg", name, (struct role){.kind = ROLE_GONE_NODE});
    remove_node_links(testbed, device, name);
    if (!testbed->failed) {
        umockdev_testbed_remove_device(testbed->umockdev, device);
    }
}
