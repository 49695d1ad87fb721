//! What the link's server sees of this board: the UART, the log and the meters.

use alphacenter_core::link::{self, Reply, Request, Usage};
use alphacenter_firmware::platform::Stopwatch;
use alphacenter_firmware::{heap, stack};

use crate::log;
use crate::uart::Uart;

pub struct Board {
    pub uart: Uart,
    pub stopwatch: Stopwatch,
}

impl link::Board for Board {
    fn read(&mut self) -> Option<u8> {
        self.uart.read()
    }

    fn write(&mut self, bytes: &[u8]) {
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
}
