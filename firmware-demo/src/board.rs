//! What the link's server sees of this board: the UART, the flash, the log and the meters.

use alphacenter_core::link::{
    self, FlashStore, Reply, Request, ResetReason, Store, StoreError, Usage,
};
use alphacenter_firmware::platform::{self, Flash, Parts, Stopwatch};
use alphacenter_firmware::{heap, stack};

use crate::log;
use crate::uart::Uart;

pub struct Board {
    uart: Uart,
    store: Option<FlashStore<Flash>>,
    stopwatch: Stopwatch,
    reset_reason: ResetReason,
}

impl Board {
    pub fn new(Parts { usart, flash, stopwatch, reset_reason }: Parts) -> Self {
        log::boot(reset_reason, platform::clock_fell_back());
        Self { uart: Uart::new(usart), store: flash.map(FlashStore::new), stopwatch, reset_reason }
    }

    /// Sleeps until a byte arrives or the watchdog is due.
    pub fn sleep(&mut self) {
        // Only a solve or a repair stops it, and its timer would keep waking the core.
        self.stopwatch.stop();
        self.uart.sleep();
    }

    /// The instructions are left out of the count, since they depend on how full the page is.
    fn with_store<T>(
        &mut self,
        task: impl FnOnce(&mut FlashStore<Flash>) -> Result<T, StoreError>,
    ) -> Result<T, StoreError> {
        let store = self.store.as_mut().ok_or(StoreError::Hardware)?;
        self.stopwatch.excluding(|| task(store).inspect_err(log::store_error))
    }
}

impl link::Board for Board {
    /// The server reads all the time, idle or busy, so a firmware that stops reading has hung.
    fn read(&mut self) -> Option<u8> {
        platform::feed_watchdog();
        self.stopwatch.lap();
        self.uart.read()
    }

    fn write(&mut self, bytes: &[u8]) {
        platform::feed_watchdog();
        self.stopwatch.excluding(|| self.uart.write(bytes));
    }

    fn begin(&mut self, request: &Request) {
        log::request(request);
        heap::reset_peak();
        stack::reset_peak();
        self.stopwatch.start();
    }

    fn usage(&mut self) -> Usage {
        let instructions = self.stopwatch.stop();
        Usage {
            peak_heap_bytes: Some(heap::peak() as u32),
            peak_stack_bytes: Some(stack::peak() as u32),
            instructions,
        }
    }

    fn heap_used(&mut self) -> Option<u32> {
        Some(heap::used() as u32)
    }

    fn replying(&mut self, reply: &Reply) {
        self.stopwatch.excluding(|| log::reply(reply));
    }

    fn store(&mut self) -> Option<&mut dyn Store> {
        self.store.is_some().then_some(self)
    }

    fn reset_reason(&mut self) -> ResetReason {
        self.reset_reason
    }

    fn clock_fell_back(&mut self) -> bool {
        platform::clock_fell_back()
    }

    fn longest_gap(&mut self) -> Option<u64> {
        self.stopwatch.longest_lap()
    }
}

impl Store for Board {
    fn load(&mut self, buffer: &mut [u8]) -> Result<Option<usize>, StoreError> {
        self.with_store(|store| store.load(buffer))
    }

    fn save(&mut self, record: &[u8]) -> Result<(), StoreError> {
        self.with_store(|store| store.save(record))
    }
}
