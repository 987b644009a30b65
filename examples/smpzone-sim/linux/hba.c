#include "smpzone-sim/linux/hba.h"

#include "smpzone-sim/engine/engine.h"

#include "common/frames.h"

#include <errno.h>
#include <string.h>

static void trace(const struct hba *hba, const struct transfer *transfer, char direction,
                  const uint8_t *frame, size_t length)
{
    static const char digits[] = "0123456789abcdef";

    if (hba->trace == NULL) {
        return;
    }
    fprintf(hba->trace, "%s %s %c ", hba->domain->hosts[transfer->host].name,
            hba->domain->expanders[transfer->expander].name, direction);
    for (size_t i = 0; i < length; i++) {
        bool secret = is_password_byte(frame, i);

        fputc(secret ? 'x' : digits[frame[i] >> 4], hba->trace);
        fputc(secret ? 'x' : digits[frame[i] & 0xF], hba->trace);
    }
    fputc('\n', hba->trace);
    fflush(hba->trace);
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

static struct answer time_out(const struct hba *hba, struct host *host)
{
    const struct driver *driver = hba->driver;

    if (driver->reset_ms != 0) {
        host->ready_at_ms = hba->domain->now_ms + driver->timeout_ms + driver->reset_ms;
    }
    return (struct answer){.error = driver->timeout_error, .stall_ms = driver->timeout_ms};
}

static struct answer receive(const struct hba *hba, const struct transfer *transfer,
                             const struct frame *response)
{
    size_t held = hba->driver->frame_max != 0 ? least(response->length, hba->driver->frame_max)
                                              : response->length;
    size_t moved = least(held + SMPZONE_CRC_SIZE, transfer->in_length);
    bool zero_resid = has_quirk(&hba->domain->expanders[transfer->expander], QUIRK_ZERO_RESID);

    trace(hba, transfer, '<', response->bytes, response->length);
    memcpy(transfer->in, response->bytes, least(held, moved));
    return (struct answer){.length = (uint32_t)moved,
                           .residue = zero_resid ? 0 : (int32_t)(transfer->in_length - moved)};
}

struct answer hba_transfer(const struct hba *hba, const struct transfer *transfer)
{
    struct host *host = &hba->domain->hosts[transfer->host];
    size_t length = transfer->out_length - SMPZONE_CRC_SIZE;
    struct frame response;

    if (transfer->out_length < SMPZONE_CRC_SIZE || transfer->in_length == 0 ||
        (hba->driver->frame_max != 0 && length > hba->driver->frame_max)) {
        return (struct answer){.error = EINVAL};
    }
    if (hba->domain->now_ms < host->ready_at_ms) {
        return (struct answer){.error = EFAULT};
    }
    trace(hba, transfer, '>', transfer->out, length);
    int error = domain_exchange(hba->domain, transfer->host, transfer->expander, transfer->out,
                                length, &response);
    if (error == ETIMEDOUT) {
        return time_out(hba, host);
    }
    if (error != 0) {
        return (struct answer){.error = hba->driver->hides_refusals ? 0 : error};
    }
    return receive(hba, transfer, &response);
}
