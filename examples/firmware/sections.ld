/* What both boards' images look like. There is no heap, so a call to malloc would not link. */
ENTRY(reset_handler)

SECTIONS
{
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) . = ALIGN(4); } > CODE
    .ARM.exidx : { *(.ARM.exidx*) } > CODE
    .data : { data_start = .; *(.data*) . = ALIGN(4); data_end = .; } > RAM AT > CODE
    .bss : { bss_start = .; *(.bss*) *(COMMON) . = ALIGN(8); bss_end = .; } > RAM

    data_image = LOADADDR(.data);
    stack_top = ORIGIN(RAM) + LENGTH(RAM);
    kept = ORIGIN(KEPT);
    kept_end = ORIGIN(KEPT) + LENGTH(KEPT);
    storage = ORIGIN(STORAGE);
    ASSERT(stack_top - bss_end >= 2K, "less than 2 KiB is left for the stack")
}
