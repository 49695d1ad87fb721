//! A server on a wire made of two queues.

use std::collections::VecDeque;

use alphacenter_core::Instance;
use alphacenter_core::OwnedMatrix;
use alphacenter_core::link::{
    Baked, Board, CHUNK_CELLS, Change, Controller, Decoder, Header, Limits, MAX_FRAME, Outcome,
    Reply, Request, Server, Setup, State, encode,
};

pub const LIMITS: Limits = Limits::new(100 * 1024, 600_000_000);

#[derive(Default)]
pub struct Wire {
    pub to_device: VecDeque<u8>,
    pub to_host: Vec<u8>,
    /// How many requests the device has carried out.
    pub begun: u32,
}

impl Board for Wire {
    fn read(&mut self) -> Option<u8> {
        self.to_device.pop_front()
    }

    fn write(&mut self, bytes: &[u8]) {
        self.to_host.extend(bytes);
    }

    fn begin(&mut self, _request: &Request) {
        self.begun += 1;
    }
}

pub struct Bench<'a> {
    server: Server<'a>,
    pub wire: Wire,
    pub header: Header,
}

pub fn frame(header: Header, request: &Request) -> Vec<u8> {
    encode(header, request, &mut [0; MAX_FRAME]).unwrap().to_vec()
}

impl<'a> Bench<'a> {
    /// A device just switched on.
    pub fn cold(baked: Option<Baked<'a>>) -> Self {
        let (server, header) =
            (Server::new(Controller::new(LIMITS, baked)), Header { session: 7, sequence: 65_530 });
        Self { server, wire: Wire::default(), header }
    }

    pub fn connected(baked: Option<Baked<'a>>) -> Self {
        let mut bench = Self::cold(baked);
        assert!(matches!(bench.ask(&Request::Describe), Reply::Description(_)));
        bench
    }

    /// A device that holds `matrix` and an empty plan of `p` sites with α = 2.
    pub fn loaded(matrix: &OwnedMatrix, p: u16) -> Self {
        let mut bench = Self::connected(None);
        for request in load_requests(matrix) {
            assert!(!matches!(bench.ask(&request), Reply::Refused(_)));
        }
        assert!(matches!(
            bench.ask(&Request::SetPlan(Setup { p, alpha: 2, ..Setup::default() })),
            Reply::State(_)
        ));
        bench
    }

    /// The frame for `request` under the next sequence number.
    pub fn next(&mut self, request: &Request) -> Vec<u8> {
        self.header.sequence = self.header.sequence.wrapping_add(1);
        frame(self.header, request)
    }

    /// Everything that the device says after receiving `bytes`.
    pub fn exchange(&mut self, bytes: &[u8]) -> Vec<(Header, Reply)> {
        self.wire.to_device.extend(bytes);
        self.server.poll(&mut self.wire);
        let mut decoder = Decoder::default();
        let frames = self.wire.to_host.drain(..).filter_map(|byte| decoder.push(byte));
        frames.map(|(header, reply)| (header, reply.unwrap())).collect()
    }

    pub fn ask(&mut self, request: &Request) -> Reply {
        let bytes = self.next(request);
        let (header, reply) = self.exchange(&bytes).pop().unwrap();
        assert_eq!(header, self.header);
        reply
    }

    pub fn state(&mut self) -> State {
        let Reply::State(state) = self.ask(&Request::ReadState) else { panic!("no state") };
        state
    }

    pub fn run(&mut self, request: &Request) -> Outcome {
        match self.ask(request) {
            Reply::Outcome(outcome) => outcome,
            other => panic!("{other:?}"),
        }
    }
}

pub fn load_requests(matrix: &OwnedMatrix) -> Vec<Request> {
    let (customers, sites) = (matrix.customers() as u16, matrix.sites() as u16);
    let wide = matrix.cells().iter().any(|cell| (0xffff..u32::MAX).contains(cell));
    let chunks = matrix.cells().chunks(CHUNK_CELLS).zip((0..).step_by(CHUNK_CELLS));
    let chunks = chunks
        .map(|(cells, offset)| Request::Cells { offset, cells: cells.iter().copied().collect() });
    [Request::BeginMatrix { customers, sites, wide }]
        .into_iter()
        .chain(chunks)
        .chain([Request::FinishLoad])
        .collect()
}

pub fn change(sites: &[u16], max_moves: u16) -> Change {
    Change {
        sites: sites.iter().copied().collect(),
        max_moves: Some(max_moves),
        ..Change::default()
    }
}
