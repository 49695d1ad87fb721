//! What the name of a row or a column says about it. Values decide first, and names settle the rest.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

const CUSTOMERS: &str = "customer cust client demand home house household resident patient pupil \
    student tract block zone neighborhood neighbourhood village incident kunde kunden cliente klant";
const SITES: &str = "site facility facilities depot warehouse candidate hub plant factory store \
    station clinic hospital school shelter dc standort lager sitio almacen deposito entrepot";
const ORIGINS: &str = "from origin orig source src start input von origen origine desde";
const DESTINATIONS: &str = "to destination dest target dst end nach ziel destino hasta";
const DISTANCES: &str = "distance dist duration time traveltime minutes seconds meters metres km \
    miles distanz entfernung dauer zeit fahrzeit minuten distancia tiempo minutos duree temps \
    distanza afstand";
const TOTALS: &str = "total totals subtotal sum average avg mean min max minimum maximum summe \
    gesamt gesamtergebnis totale totaal totaux somme suma summa итого 合计 合計 总计";
const QUANTITIES: &str = "population pop demand demands weight weights households inhabitants \
    residents capacity supply einwohner bevolkerung nachfrage bedarf gewicht poblacion demanda \
    peso habitantes habitants poids demande popolazione domanda abitanti populacao inwoners \
    bevolking befolkning население 人口";
const CAPACITIES: &str = "capacity capacities kapazitat capacidad capacite capacita capaciteit";
const ATTRIBUTES: &str = "income age area count number elevation altitude height cost price rent \
    beds staff year value score rank rating priority size volume quantity qty sales orders people \
    persons jobs students patients density rate percent pct share male female zip postcode fips \
    code radius";
const ANGLES: &str = "lon lng lat longitude latitude longitud latitud longitudine latitudine";
const AXES: &str = "x y long easting northing xcoord ycoord";

/// The stems of the names that programs give to columns without any.
const PLACEHOLDERS: &str = "v x f c col column field var unnamed";

/// A name without letter case and accents.
pub fn folded(name: &str) -> String {
    if name.is_ascii() {
        return name.to_ascii_lowercase();
    }
    name.nfkd().filter(|&letter| !is_combining_mark(letter)).flat_map(char::to_lowercase).collect()
}

/// The folded words of `origin_x`, `Depot 2` or `InputID`.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    let folded = folded(&spaced);
    let words = folded.split(|letter: char| !letter.is_alphabetic());
    words.filter(|word| !word.is_empty()).map(Into::into).collect()
}

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

fn mentions(list: &str, name: &str) -> bool {
    let singular = |word: &str| word.strip_suffix('s').is_some_and(|word| is_in(list, word));
    words(name).iter().any(|word| is_in(list, word) || singular(word))
}

/// Whether a name has a word of `list`, and no other words than `fillers`.
fn says_only(list: &str, fillers: &str, name: &str) -> bool {
    let words = words(name);
    words.iter().any(|word| is_in(list, word))
        && words.iter().all(|word| is_in(list, word) || is_in(fillers, word))
}

/// 1 for a name of customers, -1 for one of sites, and 0 for neither or both.
pub fn customer_sign(name: &str) -> i32 {
    i32::from(mentions(CUSTOMERS, name)) - i32::from(mentions(SITES, name))
}

/// 1 for a name of origins, -1 for one of destinations, and 0 for neither or both.
pub fn origin_sign(name: &str) -> i32 {
    i32::from(mentions(ORIGINS, name)) - i32::from(mentions(DESTINATIONS, name))
}

pub fn is_distance(name: &str) -> bool {
    says_only(DISTANCES, "travel drive driving walk walking road total in min sec s m h", name)
}

/// Whether this is the name of a sum, a mean or an extreme, such as `Grand Total` or `North Total`.
pub fn is_total(name: &str) -> bool {
    let is_subtotal = || name.rsplit(' ').next().is_some_and(|end| folded(end) == "total");
    let is_numbered = name.contains(|letter: char| letter.is_ascii_digit());
    let fillers = "grand general row column of distance time";
    is_subtotal() || (!is_numbered && says_only(TOTALS, fillers, name))
}

/// Whether this is the name of a population, a demand or a capacity.
pub fn is_quantity(name: &str) -> bool {
    says_only(QUANTITIES, "total tot customer site annual daily", name)
}

pub fn is_capacity(name: &str) -> bool {
    mentions(CAPACITIES, name)
}

/// Whether a name has a word for something that places have, other than a distance.
pub fn mentions_attribute(name: &str) -> bool {
    mentions(QUANTITIES, name) || mentions(ATTRIBUTES, name)
}

pub fn is_angle(name: &str) -> bool {
    words(name).iter().any(|word| is_in(ANGLES, word))
}

pub fn is_coordinate(name: &str) -> bool {
    let is_numbered = name.ends_with(|letter: char| letter.is_ascii_digit());
    let ends_in_axis = || words(name).last().is_some_and(|word| is_in(AXES, word));
    is_angle(name) || (!is_numbered && ends_in_axis())
}

/// What the names of one series share, such as `V` in V1, V2. It is empty for A, B and for 1, 2.
pub fn stem(name: &str) -> &str {
    match name.trim_end_matches(|last: char| last.is_ascii_digit()) {
        stem if stem.len() < name.len() => stem,
        letter if letter.chars().count() == 1 => "",
        word => word.rsplit_once([' ', '_']).map_or(word, |(stem, _)| stem),
    }
}

/// Whether a name such as `V1` or `col_2` only numbers its column.
pub fn is_placeholder(name: &str) -> bool {
    stem(name) != name && says_only(PLACEHOLDERS, "", stem(name))
}

/// The names with the stem that at least half of some names share.
pub struct Series {
    stem: Option<String>,
    pub len: usize,
}

impl Series {
    pub fn among<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let mut counts = HashMap::<&str, usize>::new();
        names.filter(|name| !name.is_empty()).for_each(|name| {
            *counts.entry(stem(name)).or_default() += 1;
        });
        let all: usize = counts.values().sum();
        match counts.into_iter().max_by_key(|&(stem, count)| (count, stem)) {
            Some((stem, len)) if len > 1 && 2 * len >= all => Self { stem: Some(stem.into()), len },
            _ => Self { stem: None, len: 0 },
        }
    }

    pub fn has(&self, name: &str) -> bool {
        !name.is_empty() && self.stem.as_deref() == Some(stem(name))
    }
}
