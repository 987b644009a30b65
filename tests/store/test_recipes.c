/* The recipes of the porting guide. */
#include "generations.h"

#include "../../examples/firmware/recipes/recipes.h"

static struct {
    bool wraps;
    bool has_units;
    uint8_t erased;
    uint8_t bytes[SMPZONE_STORE_SLOTS * CHIP_SLOT_SIZE];
} chip;

void chip_read(size_t address, uint8_t *data, size_t length)
{
    memcpy(data, &chip.bytes[address], length);
}

void chip_program(size_t address, const uint8_t *data, size_t length)
{
    assert_true(!chip.has_units || (address % CHIP_UNIT == 0 && length == CHIP_UNIT));
    for (size_t i = 0; i < length; i++) {
        size_t at =
            chip.wraps ? address - address % CHIP_PAGE + (address + i) % CHIP_PAGE : address + i;

        assert_int_equal(chip.bytes[at], chip.erased);
        chip.bytes[at] = data[i];
    }
}

void chip_erase(size_t address, size_t length)
{
    memset(&chip.bytes[address], chip.erased, length);
}

TEST(each_driver_recipe_passes_the_self_test_and_keeps_zoning_on_its_kind_of_chip)
{
    const struct smpzone_storage *drivers[] = {&paged_driver, &inverting_driver,
                                               &large_unit_driver};
    struct smpzone_storage_finding finding;

    for (size_t i = 0; i < COUNT(drivers); i++) {
        chip.wraps = drivers[i] == &paged_driver;
        chip.erased = drivers[i] == &inverting_driver ? 0x00 : 0xFF;
        chip.has_units = drivers[i] == &large_unit_driver;
        boot_usual();
        assert_ok(smpzone_storage_self_test(drivers[i], NULL, rig.nor.slot_size, NULL, &finding));
        rig.config.storage = drivers[i];
        for (int generation = 0; generation < 4; generation++) {
            assert_int_equal(loaded_generation(), generation);
            save_generation(generation + 1);
        }
    }
}

static void assert_interrupt_agrees(void)
{
    static const uint8_t claims[] = {0, 1, 8, 9, 127, 128};

    publish_zoning(rig.expander);
    for (size_t i = 0; i < COUNT(claims) * PHYS * PHYS; i++) {
        uint8_t source = i % PHYS;
        uint8_t destination = i / PHYS % PHYS;
        uint8_t claim = claims[i / PHYS / PHYS];

        assert_int_equal(interrupt_allows(source, claim, destination),
                         smpzone_expander_connect(rig.expander, source, claim, destination) ==
                             SMPZONE_OPEN_ACCEPT);
    }
}

TEST(the_interrupt_recipe_decides_as_the_library_did_when_it_last_published)
{
    assert_false(interrupt_allows(A, 0, DISK_A));
    boot_usual();
    assert_interrupt_agrees();
    zone_two_hosts();
    join_zpsds(SPARE);
    assert_true(interrupt_allows(B, 0, DISK_A));
    assert_interrupt_agrees();
}
