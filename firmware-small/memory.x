/* A corner of the STM32F405. The linker refuses code or statics that outgrow it.

   The stack has the bottom of the RAM, so an overflow faults and cannot damage the heap. */
MEMORY
{
  FLASH : ORIGIN = 0x08000000, LENGTH = 64K
  BAKED : ORIGIN = 0x08010000, LENGTH = 960K
  STACK : ORIGIN = 0x20000000, LENGTH = 10K
  RAM   : ORIGIN = 0x20002800, LENGTH = 22K
}

_stack_start = ORIGIN(STACK) + LENGTH(STACK);
_stack_end = ORIGIN(STACK);

SECTIONS
{
  .baked : ALIGN(4) { *(.baked) } > BAKED
} INSERT AFTER .uninit;
