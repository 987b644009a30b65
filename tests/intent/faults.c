/* What goes wrong with the board, or is slow. */
#include "steps.h"

void power_will_fail(const uint8_t choices[CHOICES])
{
    /* A save erases a slot and then writes one. Its headers come last, and matter most. */
    long slot = (long)board.nor.slot_size;
    long anywhere = (choices[0] * 256L + choices[1]) % (2 * slot);

    board.nor.bytes_until_cut = choices[2] % 2 == 0 ? anywhere : 2 * slot - choices[1] % 128;
    board.nor.tear = (enum nor_tear)(choices[3] % TEARS);
    say("power is to fail after %ld bytes, with tear %u; a slot has %ld", board.nor.bytes_until_cut,
        choices[3] % TEARS, slot);
}

void storage_will_fail(const uint8_t choices[CHOICES])
{
    board.nor.calls_until_failure = choices[0] % 64;
    board.nor.failures_in_a_row = choices[1] % 4;
    board.nor.failure_lands = choices[2] % 3 == 1;
    board.nor.failure_is_silent = choices[2] % 3 == 2;
    say("storage call %ld and %ld more are to fail%s%s", board.nor.calls_until_failure,
        board.nor.failures_in_a_row, board.nor.failure_lands ? ", but take effect" : "",
        board.nor.failure_is_silent ? ", and only reads say so" : "");
}

/* Once only: enough damage can make any storage say anything. */
void storage_is_damaged(const uint8_t choices[CHOICES])
{
    unsigned slot = choices[0] % SMPZONE_STORE_SLOTS;

    if (board.damaged || board_state().saving || board_state().loading) {
        return;
    }
    board.damaged = true;
    intent_storage_damaged();
    if (choices[1] % 2 == 0) {
        say("a bit flips in byte %u of slot %u", choices[2], slot);
        board.nor.slots[slot][choices[2]] ^= (uint8_t)(1U << choices[3] % 8);
    } else {
        say("both headers in slot %u become unreadable", slot);
        board.nor.torn[slot][0] = board.nor.torn[slot][1] = true;
    }
}

void board_changes(const uint8_t choices[CHOICES])
{
    board.nor.slow = choices[0] % 2 == 1;
    board.slow_hardware = choices[1] % 2 == 1;
    board.nor.has_ecc = choices[2] % 2 == 1;
    say("storage is %s%s, and hardware is %s", board.nor.slow ? "slow" : "quick",
        board.nor.has_ecc ? " with ECC" : "", board.slow_hardware ? "slow" : "quick");
}
