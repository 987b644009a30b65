/* Runs a fuzz target on the files given, without a fuzzing engine. */
#include "fuzz.h"

#define INPUT_MAX 65536U

int main(int argc, char **argv)
{
    static uint8_t buffer[INPUT_MAX];

    REQUIRE(argc > 1);
    for (int i = 1; i < argc; i++) {
        FILE *file = fopen(argv[i], "rb");

        REQUIRE(file != NULL);
        size_t size = fread(buffer, 1, sizeof buffer, file);
        REQUIRE(feof(file) && fclose(file) == 0);
        uint8_t *data = exactly(size);
        memcpy(data, buffer, size);
        LLVMFuzzerTestOneInput(data, size);
        free(data);
    }
    printf("replayed %d inputs\n", argc - 1);
    return 0;
}
