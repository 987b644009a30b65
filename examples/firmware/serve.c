/*
 * The port as an expander for `smpzone --via`: each line of hex on the console is a request from
 * the host on phy 0, and gets a line back. A line "?" gets, for each host, the phys that it can
 * connect to. Phys 0 and 1 have hosts, and the next four have disks.
 */
#include "board.h"
#include "port.h"

#define HOSTS 2U
#define DEVICES 6U
#define ADDRESS_OF(phy) (UINT64_C(0x5000000000000A00) + (phy))

static uint8_t frame[SMPZONE_FRAME_MAX + SMPZONE_CRC_SIZE];

/* -1 if it is no hex digit. */
static int value_of(int digit)
{
    if (digit >= '0' && digit <= '9') {
        return digit - '0';
    }
    digit |= 'a' - 'A';
    return digit >= 'a' && digit <= 'f' ? digit - 'a' + 10 : -1;
}

/* Reads the line that starts with `next` into the frame. Returns its length: 0 if it is none. */
static size_t read_frame(int next)
{
    size_t digits = 0;
    bool is_frame = true;

    for (; next != '\n' && next != BOARD_END_OF_INPUT; next = board_get()) {
        int value = value_of(next);

        if (value >= 0 && digits / 2 < SMPZONE_FRAME_MAX) {
            frame[digits / 2] = (uint8_t)(frame[digits / 2] << 4 | value);
            digits++;
        } else if (next != ' ' && next != '\r') {
            is_frame = false;
        }
    }
    return is_frame && next == '\n' && digits % 2 == 0 ? digits / 2 : 0;
}

/* The console has no CRC, so it is added and taken off here, as a phy would. */
static void answer(size_t length)
{
    static const char digits[] = "0123456789abcdef";
    const struct smpzone_requester requester = {.sas_address = ADDRESS_OF(0), .phy = 0};

    if (smpzone_crc_append(frame, length, sizeof frame) != SMPZONE_OK) {
        return;
    }
    length = port_serve(board_now_ms(), &requester, frame, length + SMPZONE_CRC_SIZE);
    for (size_t i = 0; i + SMPZONE_CRC_SIZE < length; i++) {
        board_put(digits[frame[i] >> 4]);
        board_put(digits[frame[i] & 0xFU]);
    }
}

/* Like "0:23 1:45". */
static void tell_who_connects(void)
{
    for (uint8_t host = 0; host < HOSTS; host++) {
        if (host != 0) {
            board_put(' ');
        }
        board_put((char)('0' + host));
        board_put(':');
        for (uint8_t phy = 0; phy < DEVICES; phy++) {
            if (phy != host &&
                smpzone_expander_connect(expander, host, 0, phy) == SMPZONE_OPEN_ACCEPT) {
                board_put((char)('0' + phy));
            }
        }
    }
}

/* The console blocks, so all that is due is done on each side of a wait for it. */
static void catch_up(void)
{
    while (port_poll(board_now_ms()) == 0) {
    }
}

int main(void)
{
    const char *broken_rule = port_test_storage(); /* each start is one from the factory */

    if (broken_rule != NULL || !port_power_on(PHYS)) {
        board_print(broken_rule != NULL ? broken_rule : "the expander did not start\n");
        return 1;
    }
    catch_up();
    for (uint8_t phy = 0; phy < DEVICES; phy++) {
        hardware.is_host[phy] = phy < HOSTS;
        port_link_up(phy, ADDRESS_OF(phy), false);
    }
    for (int first; (first = board_get()) != BOARD_END_OF_INPUT; catch_up()) {
        size_t length = read_frame(first);

        catch_up();
        if (first == '?') {
            tell_who_connects();
        } else if (length != 0) {
            answer(length);
        }
        board_put('\n');
    }
    return 0;
}
