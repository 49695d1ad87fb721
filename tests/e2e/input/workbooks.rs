//! Workbooks as people fill them in: text for numbers, titles, times and formulas.

use alphacenter_tests::{Folder, Run, assert_fields};
use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};
use serde_json::json;

const LONG: &str = "customer,site,minutes\na,S,4.5\na,T,1600\nb,S,1500.5\nb,T,3\nc,S,0\nc,T,7\n";
const MATRIX: &str = "customer,S,T\na,4.5,1600\nb,1500.5,3\nc,0,7\n";
const POINTS: &str = "id,x,y\na,0,4\nS,1500.5,4\nc,3001,4\n";

/// Writes a number into a row and a column.
type Writer<'a> = &'a dyn Fn(&mut Worksheet, u32, u16, f64);

/// What is around the table.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Setting {
    Plain,
    Title,
    MergedTitle,
    EmptyRows,
    Margin,
}

fn workbook(table: &str, setting: Setting, write: Writer<'_>) -> Folder {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    match setting {
        Setting::Title => sheet.write(0, 0, "Clinics, 2024").unwrap().write(1, 0, "Draft").unwrap(),
        Setting::MergedTitle => sheet.merge_range(0, 0, 1, 2, "Clinics", &Format::new()).unwrap(),
        _ => sheet,
    };
    let top = if setting == Setting::Plain { 0 } else { 3 };
    let rows = (top..).step_by(if setting == Setting::EmptyRows { 2 } else { 1 });
    for (line, row) in table.lines().zip(rows) {
        for (cell, column) in line.split(',').zip(2 * u16::from(setting == Setting::Margin)..) {
            match cell.parse() {
                Ok(number) => write(sheet, row, column, number),
                _ if cell.starts_with('=') => {
                    _ = sheet.write(row, column, Formula::new(cell)).unwrap()
                }
                _ => _ = sheet.write(row, column, cell).unwrap(),
            }
        }
    }
    Folder::with("in", workbook.save_to_buffer().unwrap())
}

fn stored(sheet: &mut Worksheet, row: u32, column: u16, number: f64) {
    sheet.write(row, column, number).unwrap();
}

fn text(spell: fn(f64) -> String) -> impl Fn(&mut Worksheet, u32, u16, f64) {
    move |sheet, row, column, number| _ = sheet.write(row, column, spell(number)).unwrap()
}

/// Stores `number / unit` with this number format.
fn formatted(code: &str, unit: f64) -> impl Fn(&mut Worksheet, u32, u16, f64) {
    let format = Format::new().set_num_format(code);
    move |sheet, row, column, number| {
        sheet.write_with_format(row, column, number / unit, &format).unwrap();
    }
}

fn computed(sheet: &mut Worksheet, row: u32, column: u16, number: f64) {
    let formula = Formula::new(format!("={number}*1")).set_result(number.to_string());
    sheet.write(row, column, formula).unwrap();
}

/// As in `1.500,5`.
fn german(number: f64) -> String {
    let mut text = number.to_string().replace('.', ",");
    if number >= 1000.0 {
        text.insert(1, '.');
    }
    text
}

fn solve(folder: &Folder, flags: &str) -> Run {
    folder.run(&format!("solve in -p 1 --alpha 1 --json {flags}"))
}

#[track_caller]
fn is_right(run: Run) -> Run {
    let run = run.exits(0);
    assert_fields(&run.json(), json!({"objective": 1500.5, "open": ["S"]}));
    run
}

#[test]
fn every_table_in_every_setting_and_spelling() {
    use Setting::*;
    let writers: [Writer<'_>; 6] = [
        &stored,
        &computed,
        &formatted("#,##0", 1.0),
        &text(|number| number.to_string()),
        &text(|number| format!(" {number:.2}\u{a0}")),
        &text(|number| number.to_string().replace('.', ",")),
    ];
    for table in [LONG, MATRIX, POINTS] {
        for setting in [Plain, Title, MergedTitle, EmptyRows, Margin] {
            for write in writers {
                is_right(solve(&workbook(table, setting, write), "")).reports_only_the_input();
            }
        }
    }
}

#[test]
fn text_with_points_for_thousands_is_not_taken_for_fractions() {
    for table in [LONG, MATRIX, POINTS] {
        let folder = workbook(table, Setting::Plain, &text(german));
        is_right(folder.run_printed(solve(&folder, "").exits(2).readings()[0].1));
    }
}

#[test]
fn text_whose_every_point_may_group_thousands_gets_a_warning() {
    let folder = workbook("customer,S,T\na,4,1600\nb,1500,3\n", Setting::Plain, &text(german));
    solve(&folder, "").exits(0).reports("the text '1.600' in C2 is read as a fraction");
    let run = solve(&folder, "--decimal comma").exits(0);
    assert_fields(&run.json(), json!({"objective": 1500}));
    run.reports_only_the_input();
    let sure = workbook(MATRIX, Setting::Plain, &text(|number| format!("{number:.3}")));
    is_right(solve(&sure, "")).reports_only_the_input();
}

#[test]
fn times_are_minutes_also_beyond_a_day() {
    let clock = |minutes: f64| {
        let seconds = (minutes * 60.0) as u32;
        format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
    };
    for table in [LONG, MATRIX] {
        for code in ["h:mm:ss", "[h]:mm:ss", "h:mm", "[mm]:ss"] {
            let folder = workbook(table, Setting::Title, &formatted(code, 1440.0));
            is_right(solve(&folder, "")).reports("; minutes;").reports_only_the_input();
        }
        is_right(solve(&workbook(table, Setting::Plain, &text(clock)), ""));
    }
}

#[test]
fn dates_and_times_among_numbers_are_refused() {
    let dates = workbook("customer,S\na,45413\n", Setting::Plain, &formatted("yyyy-mm-dd", 1.0));
    solve(&dates, "").refuses("'45413 (a date or time)' is not a number");
    let mixed = |sheet: &mut Worksheet, row, column, number| match row {
        2 => stored(sheet, row, column, number / 1440.0),
        _ => formatted("h:mm", 1440.0)(sheet, row, column, number),
    };
    solve(&workbook(MATRIX, Setting::Plain, &mixed), "").refuses("their units may differ");
    let places = workbook(POINTS, Setting::Plain, &formatted("[h]:mm", 1440.0));
    solve(&places, "").refuses("is not a number");
}

#[test]
fn a_formula_with_no_saved_value_is_refused_where_it_is_needed() {
    for (table, cell, address) in [
        (MATRIX, "1500.5", "B3"),
        (MATRIX, "T", "C1"),
        (LONG, "1600", "C3"),
        (LONG, "b", "A4"),
        (POINTS, "3001", "B4"),
        (POINTS, "S", "A3"),
    ] {
        let folder = workbook(&table.replace(cell, "=5*5"), Setting::Plain, &stored);
        solve(&folder, "").refuses(&format!("a formula with no saved value in {address}"));
    }
    let unused = POINTS.replace(",y\n", ",y,people\n").replace(",4\n", ",4,=5*5\n");
    is_right(solve(&workbook(&unused, Setting::Plain, &stored), "")).reports("D2 is not used");
}

#[test]
fn as_given_takes_a_formula_as_it_is_stored() {
    let folder = workbook(&MATRIX.replace("1500.5", "=5*5"), Setting::Plain, &stored);
    let run = solve(&folder, "--as-given").exits(0).reports("no saved value in B3");
    assert_fields(&run.json(), json!({"objective": 4.5}));
}
