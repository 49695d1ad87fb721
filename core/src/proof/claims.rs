//! Reading what a certificate claims, and having each of its proofs checked.

use alloc::rc::Rc;

use super::check::refute;
use super::format::{
    FORMAT, FORMAT_2, INFEASIBLE, MAGIC, Numbers, Statement, customers, feature, share,
};
use super::remaining::Remaining;
use super::share::Demand;
use super::{Claim, Claims, Refusal};
use crate::model::{Distance, Instance, Problem, Radius, digest};

/// Checks `certificate` against the instance and the problem, and returns what it proves.
///
/// For a repair, the problem is [`Repaired::problem`](crate::Repaired::problem), and for the fewest
/// sites [`Fewest::problem`](crate::Fewest::problem).
///
/// # Errors
/// At the first thing that is wrong with the certificate, or once it passes the limits of memory
/// or work that `docs/certificates.md` states.
pub fn check(
    instance: &dyn Instance,
    problem: &Problem,
    certificate: impl IntoIterator<Item = u8>,
) -> Result<Claim, Refusal> {
    check_all(instance, problem, certificate).map(|claims| claims.claim)
}

/// [`check`], which also tells what the certificate proves of one site fewer.
///
/// # Errors
/// As for [`check`].
pub fn check_all(
    instance: &dyn Instance,
    problem: &Problem,
    certificate: impl IntoIterator<Item = u8>,
) -> Result<Claims, Refusal> {
    let input = &mut Numbers { source: certificate.into_iter(), read: Rc::default() };
    let statement = Statement::of(problem, instance.sites()).ok_or(Refusal::OtherProblem)?;
    require(input.bytes() == Ok(MAGIC), Refusal::NotACertificate)?;
    let claims = match input.byte()? {
        0 => Err(Refusal::NotACertificate),
        FORMAT => format_1(input, instance, problem, &statement),
        FORMAT_2 => format_2(input, instance, problem, statement),
        _ => Err(Refusal::NewerFormat),
    }?;
    require(input.byte().is_err(), Refusal::Malformed).map(|()| claims)
}

fn format_1(
    input: &mut Numbers<impl Iterator<Item = u8>>,
    instance: &dyn Instance,
    problem: &Problem,
    statement: &Statement,
) -> Result<Claims, Refusal> {
    let claim = read_claim(input)?;
    expect_instance(input, instance)?;
    expect(input, [statement.p as u64].into_iter().chain(statement.conditions()))?;
    require(!problem.may_leave_out() && share(problem).is_none(), Refusal::OtherProblem)?;
    prove(input, instance, statement, None, claim, FORMAT)?;
    Ok(Claims { claim, with_one_site_fewer: None })
}

fn format_2(
    input: &mut Numbers<impl Iterator<Item = u8>>,
    instance: &dyn Instance,
    problem: &Problem,
    mut statement: Statement,
) -> Result<Claims, Refusal> {
    let features = input.byte()?;
    require(features & !feature::ALL == 0, Refusal::NewerFormat)?;
    expect_instance(input, instance)?;
    require(features & !feature::ONE_SITE_FEWER == feature::of(problem), Refusal::OtherProblem)?;
    expect(input, statement.conditions().chain(customers(problem, instance.customers())))?;
    let remaining = Remaining::new(instance, problem, &mut statement.flags)?;
    let mut proof = |p: Option<usize>| {
        statement.p = p.ok_or(Refusal::OtherProblem)?;
        let claim = read_claim(input)?;
        expect(input, [statement.p as u64])?;
        if statement.has_plans() {
            prove(input, &remaining, &statement, remaining.demand.as_ref(), claim, FORMAT_2)?;
        }
        Ok(match claim {
            Claim::LowerBound(bound) => Claim::LowerBound(bound.max(remaining.floor)),
            Claim::Infeasible => claim,
        })
    };
    let has_two = features & feature::ONE_SITE_FEWER != 0;
    let with_one_site_fewer = has_two.then(|| proof(problem.p.checked_sub(1))).transpose()?;
    Ok(Claims { claim: proof(Some(problem.p))?, with_one_site_fewer })
}

fn prove(
    input: &mut Numbers<impl Iterator<Item = u8>>,
    instance: &dyn Instance,
    statement: &Statement,
    demand: Option<&Demand>,
    claim: Claim,
    format: u8,
) -> Result<(), Refusal> {
    let largest = (statement.alpha as u64).checked_mul(Distance::MAX.0.into());
    let radius = match claim {
        Claim::LowerBound(bound) => bound.0.checked_sub(1),
        Claim::Infeasible => Some(largest.ok_or(Refusal::Overflow)?),
    };
    radius.map_or(Ok(()), |radius| refute(input, instance, statement, demand, radius, format))
}

fn read_claim(input: &mut Numbers<impl Iterator<Item = u8>>) -> Result<Claim, Refusal> {
    Ok(match u64::from_le_bytes(input.bytes()?) {
        INFEASIBLE => Claim::Infeasible,
        bound => Claim::LowerBound(Radius(bound)),
    })
}

fn expect_instance(
    input: &mut Numbers<impl Iterator<Item = u8>>,
    instance: &dyn Instance,
) -> Result<(), Refusal> {
    [instance.customers() as u64, instance.sites() as u64, digest(instance).into()]
        .into_iter()
        .try_for_each(|expected| require(input.number()? == expected, Refusal::OtherInstance))
}

fn expect(
    input: &mut Numbers<impl Iterator<Item = u8>>,
    problem: impl IntoIterator<Item = u64>,
) -> Result<(), Refusal> {
    problem
        .into_iter()
        .try_for_each(|expected| require(input.number()? == expected, Refusal::OtherProblem))
}

fn require(holds: bool, refusal: Refusal) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(refusal) }
}
