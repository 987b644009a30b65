/* Password comparison. Every byte is read whatever the others hold, so timing reveals nothing. */
#include <smpzone/model.h>

bool smpzone_password_is_disabled(const struct smpzone_password *password)
{
    volatile uint8_t common = 0xFF;

    for (size_t i = 0; i < SMPZONE_PASSWORD_SIZE; i++) {
        common &= password->bytes[i];
    }
    return common == 0xFF;
}

bool smpzone_password_matches(const struct smpzone_password *actual,
                              const struct smpzone_password *offered)
{
    volatile uint8_t differences = smpzone_password_is_disabled(actual);

    for (size_t i = 0; i < SMPZONE_PASSWORD_SIZE; i++) {
        differences |= actual->bytes[i] ^ offered->bytes[i];
    }
    return differences == 0;
}

bool smpzone_password_is_zero(const struct smpzone_password *password)
{
    static const struct smpzone_password zero = {{0}};

    return smpzone_password_matches(&zero, password);
}
