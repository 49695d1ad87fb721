//! `export`: a formulation as a file for another solver.

use std::path::{Path, PathBuf};

use alphacenter_core::assignment::{Export, Failure, FileFormat, Formulation, export};
use anyhow::{Result, anyhow, bail};
use clap::{Args, ValueEnum};

use super::{fit, fresh_problem, read_input, refusal, warn_of_saturation};
use crate::cli::args::{InputArgs, NoShareArgs, ProblemArgs};
use crate::cli::{Destination, Exit, terminal};
use crate::input::Input;
use crate::input::text::excerpt;
use crate::render::escape::printable;

#[derive(Debug, Args)]
pub struct ExportArgs {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    no_share: NoShareArgs,
    /// The model to write
    #[arg(long, value_enum, ignore_case = true)]
    formulation: FormulationName,
    /// Add the closest-assignment inequalities to f3 or f3v
    #[arg(long)]
    closest_assignment: bool,
    /// Leave the assignment variables continuous, which keeps the optimum
    #[arg(long)]
    only_y_binary: bool,
    /// The file to write; its ending picks the format
    #[arg(long, value_name = "MODEL.lp|MODEL.mps")]
    out: PathBuf,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum FormulationName {
    /// A variable for each customer and site
    F1,
    /// A variable for each customer, site and rank
    F2,
    /// A variable for each customer and set of alpha sites
    F3,
    /// F3 with stronger and fewer linking rows
    #[value(name = "f3v", alias = "f3-v")]
    F3V,
}

pub fn run(args: &ExportArgs) -> Result<Exit> {
    let (formulation, name) = match args.formulation {
        FormulationName::F1 => (Formulation::F1, "F1"),
        FormulationName::F2 => (Formulation::F2, "F2"),
        FormulationName::F3 => (Formulation::F3, "F3"),
        FormulationName::F3V => (Formulation::F3V, "F3-V"),
    };
    let mut options = Export::new(formulation, file_format(&args.out)?);
    let destination = Destination::check(&args.out, &args.input.files())?;
    let mut input = read_input(&args.input)?;
    let problem = fresh_problem(&args.problem, &args.input, &input)?;
    fit(&mut input, &problem, &args.input)?;
    warn_of_saturation(&input);
    options.closest_assignment = args.closest_assignment;
    options.only_y_binary = args.only_y_binary;
    options.scale = input.resolution.scale();

    let model = export(&*input.instance, &problem, &options).map_err(|failure| match failure {
        Failure::Invalid(error) => refusal(error, &args.input, &input),
        Failure::TooLarge(_) => anyhow!("{name} is {failure}; {}", growth(formulation)),
        other => anyhow!("{other}"),
    })?;
    destination.write((legend(&input, options.format) + &model).as_bytes())?;

    terminal::note("wrote", &format!("{name} to {}", args.out.display()));
    Ok(Exit::Plan)
}

fn file_format(path: &Path) -> Result<FileFormat> {
    match path.extension() {
        Some(ending) if ending.eq_ignore_ascii_case("lp") => Ok(FileFormat::Lp),
        Some(ending) if ending.eq_ignore_ascii_case("mps") => Ok(FileFormat::Mps),
        _ => bail!("--out {}: the name must end in .lp or .mps", path.display()),
    }
}

fn growth(formulation: Formulation) -> &'static str {
    match formulation {
        Formulation::F1 => "it grows as customers x sites",
        Formulation::F2 => "it grows as customers x sites x alpha, and f1 is smaller",
        _ => "it grows as customers x sites^alpha, and f1 is far smaller",
    }
}

/// Comments that give each y its site's ID. Names hold only numbers, since an ID can be any text.
fn legend(input: &Input, format: FileFormat) -> String {
    let mark = if format == FileFormat::Lp { '\\' } else { '*' };
    let mut legend =
        format!("{mark} Written by alphacenter. z is the radius, in the input's units.\n");
    for site in 0..input.instance.sites() {
        let id = printable(&excerpt(&input.sites.name(site)));
        legend += &format!("{mark} y_{} opens site {id}\n", site + 1);
    }
    legend
}
