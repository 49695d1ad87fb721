//! `demo`: plan an invented valley, fail its most needed site and repair the plan.

use alphacenter_core::{Plan, Problem, Radius, Repair, Settings, Site, repair, score, solve};
use anyhow::{Context, Result};

use crate::cli::Exit;
use crate::cli::terminal::print;
use crate::input::Input;
use crate::render::outcome_text;
use crate::render::words::series;
use crate::result::{Outcome, Question};

/// Driving minutes from each village to each place where a station could stand.
const VALLEY: &str = include_str!("demo.csv");
const STATIONS: usize = 5;
const ALPHA: usize = 2;

struct Demo {
    input: Input,
    problem: Problem,
}

pub fn run() -> Result<Exit> {
    let demo = Demo { input: Input::parse(VALLEY)?, problem: Problem::new(STATIONS, ALPHA) };
    let plan = demo.plan()?;
    let failed = demo.fail(&plan)?;
    demo.repair(&plan, failed, 0, "3. Replace it, and leave the other stations where they are.")?;
    demo.repair(&plan, failed, 1, "4. Or also let one working station move.")?;
    print(
        "\nWith your own distances, as a CSV file with the header customer,SITE,SITE,...:\n\n  \
         alphacenter solve times.csv -p 5 --out plan.json\n  \
         alphacenter repair times.csv --plan plan.json --failed SITE --max-moves 1\n",
    )?;
    Ok(Exit::Plan)
}

impl Demo {
    fn plan(&self) -> Result<Plan> {
        let instance = &*self.input.instance;
        print(&format!(
            "An invented valley has {} villages and {} possible sites for {STATIONS} ambulance \
             stations.\nThe nearest ambulance may be out, so each village counts the minutes from \
             its {ALPHA} nearest\nstations. The best plan makes the largest such sum, the radius, \
             as small as it can be.\n\n1. Plan the stations.\n\n",
            instance.customers(),
            instance.sites()
        ))?;
        let question = Question::new(&self.input, &self.problem);
        let solution = solve(instance, &self.problem, &Settings::default(), &mut ())?;
        show(&question.solved(&solution)?)?;
        solution.plan.context("the valley has no plan")
    }

    /// Picks the open site whose failure raises the radius most.
    fn fail(&self, plan: &Plan) -> Result<Site> {
        let mut losses = Vec::new();
        for &site in plan.sites() {
            let rest = Plan::new(plan.sites().iter().copied().filter(|&other| other != site))?;
            let score = score(&*self.input.instance, ALPHA, &rest)?;
            losses.push((score.radius.unwrap_or(Radius(u64::MAX)), site, score.worst));
        }
        let (radius, site, worst) = losses.into_iter().max().context("the plan is empty")?;
        print(&format!(
            "\n2. {} floods. With the other stations alone, the radius grows to {}, at {}.\n",
            self.input.sites.name(site.index()),
            self.input.resolution.length(radius),
            self.input.customers.name(worst.index())
        ))?;
        Ok(site)
    }

    fn repair(&self, plan: &Plan, failed: Site, max_moves: usize, title: &str) -> Result<()> {
        let mut request = Repair::new(plan.clone(), vec![failed]);
        request.max_moves = Some(max_moves);
        let question = Question::new(&self.input, &self.problem);
        let repaired =
            repair(&*self.input.instance, &self.problem, &request, &Settings::default(), &mut ())?;
        let outcome = question.repaired(&request, &repaired)?;
        let names = |sites: &[Site]| series(self.input.sites.names(sites));
        print(&format!(
            "\n{title}\n   Opening {} in place of {} brings the radius to {}.\n\n",
            names(&repaired.opened),
            names(&[&[failed][..], &repaired.closed].concat()),
            outcome.objective.context("the valley has no repair")?
        ))?;
        show(&outcome)
    }
}

fn show(outcome: &Outcome) -> Result<()> {
    print(&outcome_text(outcome).lines().map(|line| format!("   {line}\n")).collect::<String>())
}
