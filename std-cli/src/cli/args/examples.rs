//! The examples at the end of each `--help`.

pub const ALL: &str = "\
Examples:
  alphacenter demo
  alphacenter solve times.csv -p 4 --out plan.json --report plan.html
  alphacenter sweep times.csv -p 3..8
  alphacenter repair times.csv --plan plan.json --failed Mill --max-moves 1
  alphacenter evaluate times.csv --open Mill,Quay,Ridge
  alphacenter device fail Mill times.csv --port /dev/ttyACM0
  alphacenter compare times.csv --qemu firmware.elf --plan plan.json --sweep

Exit status: 0 a plan, proven optimal or not; 1 a check found a disagreement;
2 bad usage or input, or a device that does not answer; 3 no plan.";

pub const DEMO: &str = "\
Examples:
  alphacenter demo";

pub const SOLVE: &str = "\
Examples:
  alphacenter solve times.csv -p 4 --out plan.json --report plan.html
  alphacenter solve times.csv -p 6 --alpha 3 --keep Mill,Quay --exclude Ridge
  alphacenter solve times.csv --radius 8 --alpha 1 --serve 90
  alphacenter solve homes.xlsx --sites depots.csv -p 10 --assignments who.csv --geojson plan.geojson
  alphacenter solve od.csv -p 4 --customer-column tract --site-column store --distance-column km";

pub const SWEEP: &str = "\
Examples:
  alphacenter sweep times.csv -p 3..8
  alphacenter sweep times.csv -p 1-12 --alpha 1 --time-limit 120 --report sites.html";

pub const REPAIR: &str = "\
Examples:
  alphacenter repair times.csv --plan plan.json --failed Mill --report repair.html
  alphacenter repair times.csv --open Mill,Quay,Ridge --failed Mill --max-moves 1
  alphacenter repair times.csv --plan plan.json --restored Mill --out plan.json";

pub const EVALUATE: &str = "\
Examples:
  alphacenter evaluate times.csv --open Mill,Quay,Ridge
  alphacenter evaluate times.csv --plan plan.json --report plan.html --assignments who.csv";

pub const VERIFY: &str = "\
Examples:
  alphacenter verify times.csv --plan plan.json
  alphacenter verify times.csv --plan plan.json --certificate plan.proof";

pub const BOUNDS: &str = "\
Examples:
  alphacenter bounds times.csv -p 4";

pub const EXPORT: &str = "\
Examples:
  alphacenter export times.csv -p 4 --formulation f1 --out model.lp";

pub const COMPARE: &str = "\
Examples:
  alphacenter compare times.csv --qemu firmware.elf -p 4
  alphacenter compare times.csv --port /dev/ttyACM0 --plan plan.json --failed Mill --preserve";

pub const DEVICE: &str = "\
Examples:
  alphacenter device load times.csv --plan plan.json --port /dev/ttyACM0
  alphacenter device fail Mill times.csv --max-moves 1 --port /dev/ttyACM0
  alphacenter device status times.csv --qemu firmware.elf --flash state.bin --out now.json";

pub const BAKE: &str = "\
Examples:
  alphacenter bake times.csv --plan plan.json --out instance.bin";

pub const COMPLETIONS: &str = "\
Examples:
  source <(alphacenter completions bash)
  alphacenter completions fish > ~/.config/fish/completions/alphacenter.fish";
