//! The names that columns of coordinates have.

use super::cell::PARTS;
use crate::input::Options;
use crate::input::table::columns::Header;
use crate::input::table::geojson::GEOMETRY;

/// Space-separated keys or words for x, and for y.
type Names = [&'static str; 2];

const ANGLES: Names = [
    "longitude lon long lng longitudedeg londeg londd stoplon intptlon",
    "latitude lat latitudedeg latdeg latdd stoplat intptlat",
];
const AXES: Names = [
    "x pointx xcoord xcoordinate coordx easting xm",
    "y pointy ycoord ycoordinate coordy northing ym",
];

const TRANSLATED_ANGLES: Names = [
    "longitude lon lng long longitud longitudine längengrad laengengrad lengtegraad lengdegrad \
     længdegrad pituusaste boylam bujur долгота довгота 经度 經度 経度 경도",
    "latitude lat latitud latitudine breitengrad breedtegraad breddegrad leveysaste enlem lintang \
     широта 纬度 緯度 위도",
];
const TRANSLATED_AXES: Names = [
    "rechtswert ostwert xkoordinate xkoordinat xkoord coordenadax coordonnéex utmx xutm",
    "hochwert nordwert ykoordinate ykoordinat ykoord coordenaday coordonnéey utmy yutm",
];

/// These also mean length and width, so only the values can show that they are coordinates.
const DOUBTFUL_ANGLES: Names = [
    "länge laenge lengte lengde længde długość dlugosc délka delka hosszúság μήκος",
    "breite breedte bredde szerokość szerokosc šířka sirka szélesség πλάτος",
];

/// The columns that may hold x, and those that may hold y.
pub type Guesses = [Vec<usize>; 2];

/// Whether these are the columns of points, by their names or by the flags.
pub fn is_header(header: &Header, options: &Options) -> bool {
    let usual = usual(header);
    let may_translate = !(options.as_given || is_complete(&usual));
    let [x, y] = may_translate.then(|| translated(header)).flatten().unwrap_or(usual);
    let has = |given: &[String], guesses: Vec<_>| {
        let is_found = !(guesses.is_empty() && header.named(given).is_empty());
        is_found || !header.named(&whole_names(given)).is_empty()
    };
    (has(&options.x_column, x) && has(&options.y_column, y))
        || !header.named(&options.point_column).is_empty()
        // A latitude or a longitude column alone shows that this is not a matrix.
        || !header.first_of("latitude longitude lat").is_empty()
}

/// The columns of which names such as `place:1` mean one number.
pub fn whole_names(given: &[String]) -> Vec<String> {
    let whole =
        |name: &String| PARTS.iter().find_map(|part| name.strip_suffix(part)).map(Into::into);
    given.iter().filter_map(whole).collect()
}

pub fn is_complete(guesses: &Guesses) -> bool {
    guesses.iter().all(|axis| !axis.is_empty())
}

/// By the English names, with as many of the two axes as can be found.
pub fn usual(header: &Header) -> Guesses {
    let ending = |words: &str| {
        let ends = |name: &str| {
            let last = name.rsplit([' ', '_', '.']).next().unwrap_or_default();
            words.split(' ').any(|word| last.eq_ignore_ascii_case(word))
        };
        let starts = |key: &str| words.split(' ').next().is_some_and(|word| key.starts_with(word));
        let fits = |&column: &usize| ends(&header.names[column]) || starts(&header.keys[column]);
        (0..header.names.len()).filter(fits).collect::<Vec<_>>()
    };
    let pairs = [
        GEOMETRY.map(|name| header.named(&[name.into()])),
        ANGLES.map(|keys| header.first_of(keys)),
        AXES.map(|keys| header.first_of(keys)),
        ANGLES.map(ending),
    ];
    let found = |pair: &Guesses| pair.iter().filter(|axis| !axis.is_empty()).count();
    pairs.into_iter().rev().max_by_key(found).unwrap_or_default()
}

/// Both axes by their names in other languages.
pub fn translated(header: &Header) -> Option<Guesses> {
    let only = |guesses: &Guesses| guesses.iter().all(|axis| axis.len() == 1);
    let exact = |names: Names| names.map(|keys| header.first_of(keys));
    let pairs =
        [exact(TRANSLATED_ANGLES), with_word(header, TRANSLATED_ANGLES), exact(TRANSLATED_AXES)];
    pairs.into_iter().find(|guesses| only(guesses) && guesses[0] != guesses[1])
}

/// Both axes by names such as `Länge` and `Breite`.
pub fn doubtful(header: &Header) -> Option<Guesses> {
    Some(with_word(header, DOUBTFUL_ANGLES)).filter(is_complete)
}

fn with_word(header: &Header, names: Names) -> Guesses {
    let columns = || 0..header.names.len();
    names.map(|words| columns().filter(|&at| word_at(&header.names[at], words).is_some()).collect())
}

/// Which word of `name` is the first of `words`.
fn word_at(name: &str, words: &str) -> Option<usize> {
    let is_known = |word: &str| words.split(' ').any(|known| known == word);
    name.to_lowercase().split(|letter: char| !letter.is_alphabetic()).position(is_known)
}

/// Whether a name says longitude or latitude in English.
pub fn is_angle(name: &str) -> bool {
    ANGLES.iter().any(|words| word_at(name, words).is_some())
}

/// Whether a name may say longitude or latitude in any language.
pub fn may_be_angle(name: &str) -> bool {
    let words = [ANGLES, TRANSLATED_ANGLES, DOUBTFUL_ANGLES];
    words.as_flattened().iter().any(|words| word_at(name, words).is_some())
        || ["longitud", "latitud"].iter().any(|start| name.to_lowercase().starts_with(start))
}

/// Whether the name of a column with both coordinates puts y first, if it has an order.
pub fn has_y_first(name: &str) -> Option<bool> {
    let name = name.to_lowercase();
    let longitude = name.find("lon").or(name.find("lng"));
    let angles = name.find("lat").zip(longitude);
    let axes = || word_at(&name, "y").zip(word_at(&name, "x"));
    let joined = || word_at(&name, "xy").map(|_| false);
    angles.or_else(axes).map(|(y, x)| y < x).or_else(joined)
}
