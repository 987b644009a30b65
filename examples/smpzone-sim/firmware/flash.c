#include "smpzone-sim/firmware/flash.h"

#include "common/notation.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static enum smpzone_status write_through(struct flash *flash, unsigned slot, size_t offset,
                                         size_t length)
{
    if (flash->file == NULL) {
        return SMPZONE_OK;
    }
    ssize_t written = pwrite(fileno(flash->file), &flash->slots[slot][offset], length,
                             (off_t)(slot * SLOT_SIZE + offset));
    return written == (ssize_t)length ? SMPZONE_OK : SMPZONE_E_STORAGE;
}

static enum smpzone_status flash_read(void *context, unsigned slot, size_t offset, uint8_t *data,
                                      size_t length)
{
    const struct expander *expander = context;

    memcpy(data, &expander->flash.slots[slot][offset], length);
    return SMPZONE_OK;
}

static enum smpzone_status flash_write(void *context, unsigned slot, size_t offset,
                                       const uint8_t *data, size_t length)
{
    struct expander *expander = context;

    for (size_t i = 0; i < length; i++) {
        expander->flash.slots[slot][offset + i] &= data[i];
    }
    return write_through(&expander->flash, slot, offset, length);
}

/* The erase takes all of the time that a save lasts. */
static enum smpzone_status flash_erase(void *context, unsigned slot)
{
    struct expander *expander = context;
    struct flash *flash = &expander->flash;

    memset(flash->slots[slot], 0xFF, SLOT_SIZE);
    enum smpzone_status status = write_through(flash, slot, 0, SLOT_SIZE);
    flash->erasing = status == SMPZONE_OK && expander->save_ms != 0;
    flash->erased_at_ms = expander->domain->now_ms + expander->save_ms;
    return flash->erasing ? SMPZONE_PENDING : status;
}

const struct smpzone_storage flash_storage = {
    .read = flash_read, .write = flash_write, .erase = flash_erase};

/* The file appears whole or not at all, so a short one is always a damaged one. */
static bool create_blank(const struct flash *flash, const char *path)
{
    char temporary[PATH_MAX + 8];

    snprintf(temporary, sizeof temporary, "%s.XXXXXX", path);
    int fd = mkstemp(temporary); /* readable by its owner alone: it will hold the password */
    if (fd < 0) {
        return false;
    }
    bool ok = write(fd, flash->slots, sizeof flash->slots) == (ssize_t)sizeof flash->slots;
    ok = close(fd) == 0 && ok && rename(temporary, path) == 0;
    if (!ok) {
        unlink(temporary);
    }
    return ok;
}

bool flash_open(struct expander *expander, const char *directory, struct problem *problem)
{
    struct flash *flash = &expander->flash;
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    char path[PATH_MAX];

    memset(flash->slots, 0xFF, sizeof flash->slots);
    if (directory == NULL) {
        return true;
    }
    if (mkdir(directory, 0777) != 0 && errno != EEXIST) {
        return fail_at(problem, directory, 0, "%s", strerror(errno));
    }
    snprintf(path, sizeof path, "%s/" ADDRESS_FORMAT ".flash", directory, expander->address);
    flash->file = fopen(path, "r+be");
    if (flash->file == NULL && errno == ENOENT && create_blank(flash, path)) {
        flash->file = fopen(path, "r+be");
    }
    if (flash->file == NULL) {
        return fail_at(problem, path, 0, "%s", strerror(errno));
    }
    if (fcntl(fileno(flash->file), F_SETLK, &whole) != 0) {
        return fail_at(problem, path, 0, "another " PROGRAM " is using this state");
    }
    if (fread(flash->slots, sizeof flash->slots, 1, flash->file) != 1 ||
        fgetc(flash->file) != EOF) {
        return fail_at(problem, path, 0,
                       "the saved state of %s is damaged: it must be %zu bytes long; remove it to "
                       "start from the defaults",
                       expander->name, sizeof flash->slots);
    }
    return true;
}
