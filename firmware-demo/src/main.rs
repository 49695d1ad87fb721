//! The field controller: it serves the link on USART1, and sleeps between requests.

#![no_std]
#![no_main]

mod baked;
mod board;
mod log;
mod uart;

use alphacenter_core::link::{Controller, Limits, Server};
use alphacenter_firmware::{heap, platform};
use stm32f4::stm32f405::{CorePeripherals, Peripherals};

use board::Board;

/// The work budget of a run that names none. At some 24 instructions a unit, about 5,000 M.
const DEFAULT_WORK: u64 = 210_000_000;

#[cortex_m_rt::entry]
fn main() -> ! {
    let (Some(core), Some(device)) = (CorePeripherals::take(), Peripherals::take()) else {
        defmt::unreachable!("nothing else takes the peripherals")
    };
    let mut board = Board::new(platform::init(core, device));
    heap::init();

    let mut server = server();
    loop {
        server.poll(&mut board);
        board.sleep();
    }
}

/// Not inlined, or its temporary copies would stay on the stack for good.
#[inline(never)]
fn server() -> Server<'static> {
    Server::new(Controller::new(Limits::new(heap::BYTES as u32, DEFAULT_WORK), baked::read()))
}
