/* STM32F405: 1 MiB of flash and 128 KiB of contiguous SRAM.

   Only the first four sectors of the flash are small, and the vector table must be in the first.
   The next two hold the state. The image has no bytes in them, so flashing it leaves them alone.

   The stack has the bottom of the SRAM and grows down, away from the statics and the heap.
   Nothing is mapped just below it, so an overflow faults. */
MEMORY
{
  FLASH : ORIGIN = 0x08000000, LENGTH = 1024K
  STACK : ORIGIN = 0x20000000, LENGTH = 24K
  RAM   : ORIGIN = 0x20006000, LENGTH = 104K
}

_state_start = ORIGIN(FLASH) + 16K;
/* The code, and after it the constants and a baked instance. */
_stext = _state_start + 32K;

_stack_start = ORIGIN(STACK) + LENGTH(STACK);
_stack_end = ORIGIN(STACK);
