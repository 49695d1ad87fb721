//! USART1. An interrupt receives into a ring, so that bytes keep arriving while the solver runs.

use core::cell::RefCell;

use cortex_m::interrupt::{Mutex, free};
use cortex_m::peripheral::NVIC;
use heapless::Deque;
use stm32f4::stm32f405::{Interrupt, USART1, interrupt};

/// More than the longest frame, and 178 ms of a full line at 115,200 baud.
const RING_BYTES: usize = 2048;

static RING: Mutex<RefCell<Deque<u8, RING_BYTES>>> = Mutex::new(RefCell::new(Deque::new()));

pub struct Uart(USART1);

impl Uart {
    /// Starts receiving. `usart` must be switched on.
    pub fn new(usart: USART1) -> Self {
        usart.cr1().modify(|_, w| w.rxneie().set_bit());
        unmask();
        Self(usart)
    }

    /// The oldest byte in the ring.
    pub fn read(&mut self) -> Option<u8> {
        let byte = free(|section| RING.borrow(section).borrow_mut().pop_front())?;
        // If the ring was full, it has room again.
        unmask();
        Some(byte)
    }

    pub fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            while self.0.sr().read().txe().bit_is_clear() {}
            self.0.dr().write(|w| w.dr().set(byte.into()));
        }
    }

    /// Sleeps until the next interrupt, unless a byte is waiting.
    pub fn sleep(&mut self) {
        // A byte that comes after the test leaves its interrupt pending, which ends WFI even
        // though interrupts are off.
        free(|section| {
            if RING.borrow(section).borrow().is_empty() {
                cortex_m::asm::wfi();
            }
        });
    }
}

fn unmask() {
    // SAFETY: no critical section relies on this mask.
    unsafe { NVIC::unmask(Interrupt::USART1) }
}

#[interrupt]
fn USART1() {
    // SAFETY: only this handler reads the data register.
    let usart = unsafe { USART1::steal() };
    free(|section| {
        let mut ring = RING.borrow(section).borrow_mut();
        if ring.is_full() {
            // The byte stays in the data register. QEMU holds back the rest. A real line overruns,
            // and the frame then fails its checksum and is sent again.
            NVIC::mask(Interrupt::USART1);
            return;
        }
        // An overrun raises this interrupt too. Reading the status and then the data clears both.
        let status = usart.sr().read();
        if status.rxne().bit_is_set() || status.ore().bit_is_set() {
            let _ = ring.push_back(usart.dr().read().dr().bits() as u8);
        }
    });
}
