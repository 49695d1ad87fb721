/* STM32F405: 1 MiB of flash and 128 KiB of contiguous SRAM.

   The stack has the bottom of the SRAM and grows down, away from the statics and the heap.
   Nothing is mapped just below it, so an overflow faults. */
MEMORY
{
  FLASH : ORIGIN = 0x08000000, LENGTH = 1024K
  STACK : ORIGIN = 0x20000000, LENGTH = 24K
  RAM   : ORIGIN = 0x20006000, LENGTH = 104K
}

_stack_start = ORIGIN(STACK) + LENGTH(STACK);
_stack_end = ORIGIN(STACK);
