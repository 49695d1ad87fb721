# make BAKED=region.baked run-desktop    on this machine
# make BAKED=region.baked run-qemu       on an emulated Cortex-M4F
#
# Build the libraries first, as docs/c.md says.

BAKED ?= region.baked
OUT ?= .
DESKTOP_LIBRARY ?= ../target/release/libalphacenter.a
CORTEX_M_LIBRARY ?= ../target/thumbv7em-none-eabihf/firmware/libalphacenter.a

FLAGS = -std=gnu11 -Os -Wall -Wextra -Werror -I../include -DBAKED='"$(BAKED)"' -Wl,--gc-sections
CORTEX_M = -mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16 -ffreestanding -nostdlib \
	-T cortex_m.ld -Wl,-z,noexecstack

.PHONY: run-desktop run-qemu

run-desktop: $(OUT)/repair
	$<

run-qemu: $(OUT)/repair.elf
	qemu-system-arm -M netduinoplus2 -display none -monitor none -serial none -chardev stdio,id=out \
		-semihosting-config enable=on,target=native,chardev=out -kernel $<

$(OUT)/repair: repair.c desktop.c $(DESKTOP_LIBRARY) $(BAKED)
	$(CC) $(FLAGS) $(filter %.c %.a,$^) -o $@

$(OUT)/repair.elf: repair.c cortex_m.c $(CORTEX_M_LIBRARY) cortex_m.ld $(BAKED)
	arm-none-eabi-gcc $(FLAGS) $(CORTEX_M) $(filter %.c %.a,$^) -lgcc -o $@
