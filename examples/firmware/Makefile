# A bare-metal port of libsmpzone, built without CMake. `make run` runs both boards in QEMU.
# `make -s serve-BOARD` runs one as an expander for `smpzone --via`.

ROOT  := $(abspath $(dir $(lastword $(MAKEFILE_LIST)))/../..)
HERE  := $(ROOT)/examples/firmware
BUILD ?= $(ROOT)/build/firmware
CROSS ?= arm-none-eabi-

SMPZONE_SOURCES := $(filter-out $(wildcard $(ROOT)/lib/*/draft_*.c), \
                     $(wildcard $(addprefix $(ROOT)/lib/,model/*.c codec/*.c store/*.c expander/*.c)))
SMPZONE_CFLAGS  := -std=c99 -I$(ROOT)/include -I$(ROOT)/lib -DSMPZONE_NO_DRAFTS \
                   -Os -ffunction-sections -fdata-sections

MAIN     ?= $(HERE)/main.c
SOURCES  := $(addprefix $(HERE)/,crc32.c port.c startup.c) $(SMPZONE_SOURCES)
HEADERS  := $(wildcard $(ROOT)/include/smpzone/*.h $(ROOT)/lib/*/*.h $(HERE)/*.h)
WARNINGS ?= -Wall -Wextra -Wconversion -Wcast-align
LDFLAGS  := -nostartfiles -Wl,--gc-sections -L$(HERE)
QEMU     := qemu-system-arm -display none -serial none -monitor none \
            -semihosting-config enable=on,target=native

FLAGS_mps2-an386 := -mcpu=cortex-m4 -DGROUPS=256U
FLAGS_microbit   := -mcpu=cortex-m0 -DGROUPS=128U
BOARDS           := mps2-an386 microbit

all: $(BOARDS:%=$(BUILD)/%.elf) $(BOARDS:%=$(BUILD)/%-serve.elf)
run: $(BOARDS:%=run-%)

IMAGE_PARTS := $(HERE)/board_%.c $(HERE)/%.ld $(HERE)/sections.ld $(SOURCES) $(HEADERS)
define LINK
@mkdir -p $(BUILD)
@$(CROSS)gcc -mthumb $(FLAGS_$*) $(SMPZONE_CFLAGS) $(WARNINGS) -I$(HERE) $(LDFLAGS) -T$*.ld \
    $(filter %.c,$^) -o $@
endef

$(BUILD)/%.elf: $(MAIN) $(IMAGE_PARTS)
	$(LINK)

$(BUILD)/%-serve.elf: $(HERE)/serve.c $(IMAGE_PARTS)
	$(LINK)

run-%: $(BUILD)/%.elf
	@timeout 120 $(QEMU) -M $* $(QEMU_FLAGS) -kernel $<

serve-%: $(BUILD)/%-serve.elf
	@$(QEMU) -M $* $(QEMU_FLAGS) -kernel $<

# For the budgets, which measure the library's objects by themselves.
print-%:
	@echo $($*)

.PHONY: all run
.SECONDARY:
