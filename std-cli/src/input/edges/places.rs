//! The customers and the sites of a network, with their coordinates, demand and keep marks.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::graph::Node;
use super::list::List;
use super::nodes::Nodes;
use crate::input::demand::names::unused_capacity;
use crate::input::table::columns::Header;
use crate::input::text::{excerpt, listed};
use crate::input::{Input, Options, detect, points};

/// The lists of `--customers` and of `--sites`. Without a list, all nodes are meant.
pub struct Places {
    customers: Option<List>,
    sites: Option<List>,
    warnings: Vec<String>,
}

impl Places {
    pub fn read(nodes: &Nodes, options: &Options) -> Result<Self> {
        let mut warnings = Vec::new();
        let mut read = |path: Option<&Path>, flag: &str, sheet: &Option<String>| {
            let Some(path) = path else { return Ok(None) };
            let sheet = (sheet.as_deref(), &*format!("{flag}-sheet"));
            let read = detect::side_file(path, sheet, options, |table| {
                let list = List::read(table, nodes, options)?;
                // Two sites at one node could back each other up, so dropping one changes the plan.
                if let Some(node) = list.repeated.filter(|_| flag == "--sites") {
                    bail!(
                        "node {} is listed twice, but can hold one site",
                        excerpt(nodes.id(node))
                    );
                }
                Ok(list)
            });
            let (list, of_file) = read.with_context(|| format!("{flag} {}", path.display()))?;
            let names = list.header.iter().flat_map(|header| &header.names);
            let capacity = unused_capacity(names, options);
            warnings
                .extend(capacity.map(|warning| format!("{flag} {}: {warning}", path.display())));
            warnings.extend(of_file);
            anyhow::Ok(Some(list))
        };
        let customers =
            read(options.customers.as_deref(), "--customers", &options.customers_sheet)?;
        let sites = read(options.sites.as_deref(), "--sites", &options.sites_sheet)?;
        let places = Self { customers, sites, warnings };
        let columns = super::header_of(places.id_columns());
        ensure!(
            options.id_column.is_empty()
                || !options.has_point_files()
                || !columns.named(&options.id_column).is_empty(),
            "--id-column: neither --customers nor --sites has a column {}",
            listed(&options.id_column)
        );
        Ok(places)
    }

    /// The customers' nodes, and the sites'.
    pub fn nodes(&self, all: &Nodes) -> [Vec<Node>; 2] {
        [&self.customers, &self.sites].map(|list| match list {
            Some(list) => list.nodes.iter().copied().collect(),
            None => (0..all.len() as Node).collect(),
        })
    }

    /// The values of `--id-column` that choose the same columns again. Each file takes the first
    /// name that it has.
    fn id_columns(&self) -> Vec<String> {
        let lists = [&self.customers, &self.sites].into_iter().flatten();
        let mut names: Vec<_> = lists.filter_map(|list| list.column.clone()).collect();
        let of_sites = self.sites.as_ref().and_then(|sites| sites.header.as_ref());
        if of_sites.is_some_and(|header| !header.named(&names[..1]).is_empty()) {
            names.reverse();
        }
        names.dedup();
        names
    }

    /// Gives `input` what the files hold besides the nodes.
    pub fn add_to(mut self, input: &mut Input, nodes: &Nodes, options: &Options) -> Result<()> {
        input.reading.id_column = self.id_columns();
        let mut beside =
            Options { id_column: self.id_columns(), no_header: false, ..options.clone() };
        let has_more = |list: &Option<List>| {
            let header = list.as_ref().and_then(|list| list.header.as_ref());
            header.is_some_and(|header| has_points_or_marks(header, options))
        };
        beside.sites.take_if(|_| !has_more(&self.sites));
        beside.customers.take_if(|_| !has_more(&self.customers));
        ensure!(
            options.keep_column.is_none() || options.sites.is_none() || beside.sites.is_some(),
            "--keep-column: the file of --sites has no such column"
        );
        if let Some(node) = self.customers.as_ref().and_then(|list| list.repeated) {
            let lost = beside.customers.take().map_or("", |_| ", and there is no map");
            self.warnings.push(format!(
                "customers that share a node, such as {}, are read as one{lost}",
                excerpt(nodes.id(node))
            ));
        }
        for (list, noun) in [(&self.customers, "customers"), (&self.sites, "sites")] {
            let column = list.as_ref().and_then(|list| list.column.as_deref());
            input.layout.extend(column.map(|name| format!(", {noun} under {}", excerpt(name))));
        }
        if beside.has_point_files() {
            points::beside::add(input, &beside)?;
        }
        // The list knows which rows share a node, so its offers replace those of the map's reader.
        if let Some((list, path)) = self.customers.zip(options.customers.as_ref()) {
            let (file, offers) =
                (format!("--customers {}", path.display()), list.offers(&input.customers));
            input.offers = offers.into_iter().map(|offer| offer.in_file(&file)).collect();
        }
        // A file that is read twice gives its warnings twice.
        self.warnings.retain(|warning| !input.warnings.contains(warning));
        input.warnings.append(&mut self.warnings);
        Ok(())
    }
}

fn has_points_or_marks(header: &Header, options: &Options) -> bool {
    let named = [options.keep_column.as_slice(), &options.point_column].concat();
    points::is_header(header, options)
        || !header.named(&named).is_empty()
        || !header.first_of("keep existing exists fixed mustkeep muststay").is_empty()
}
