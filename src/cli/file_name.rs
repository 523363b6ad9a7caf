//! The format that a file's name promises. A command writes that format, or refuses.

use std::path::Path;

use clap::ValueEnum;

use super::args::{Format, ReportFormat};
use crate::error::{Error, Result};

/// Formats that no table is written in. An extension that is unknown, such as `.dat`, promises nothing.
const FOREIGN: &str = "\
    7z arrow avro bib bmp bson bz2 db dbf doc docx dta dvi eps feather gif gz h5 hdf hdf5 htm html \
    ipynb jl jpeg jpg lz4 m markdown mat md mpl nb nc npy npz numbers ods odt orc org parquet pdf pgf \
    pickle pkl png ppt pptx ps py r rar rda rdata rds rst rtf sage sav sobj sql sqlite sqlite3 svg svgz \
    tar tgz tif tiff tikz toml typ webp wl xls xlsb xlsm xlsx xml xz yaml yml zip zst";

/// The extension in lower case, if it names a format.
fn promise(path: Option<&Path>) -> Option<String> {
    let extension = path?.extension()?.to_str()?.to_ascii_lowercase();
    let known = Format::from_str(&extension, true).is_ok()
        || FOREIGN.split(' ').any(|name| name == extension);
    known.then_some(extension)
}

fn refusal(flag: &str, extension: &str, advice: &str) -> Error {
    Error::Input(format!("{flag}: cannot write a .{extension} file; {advice}"))
}

/// The format of a table: the one that was `asked` for, or else the one in the name given to `flag`.
pub fn table(flag: &str, path: Option<&Path>, asked: Option<Format>) -> Result<Option<Format>> {
    let Some(extension) = promise(path).filter(|_| asked.is_none()) else { return Ok(asked) };
    Format::from_str(&extension, true).map(Some).map_err(|_| {
        let figure = if extension == "svg" { ", and a figure comes from --plot" } else { "" };
        let advice =
            format!("a table's name ends in .csv, .tsv, .jsonl, .tex, .gp or .txt{figure}");
        refusal(flag, &extension, &advice)
    })
}

/// Likewise for an answer that is no table.
pub fn answer(path: Option<&Path>, asked: Option<ReportFormat>) -> Result<Option<ReportFormat>> {
    let Some(extension) = promise(path).filter(|_| asked.is_none()) else { return Ok(asked) };
    ReportFormat::from_str(&extension, true)
        .map(Some)
        .map_err(|_| refusal("-o", &extension, "the answer's name ends in .txt or .json"))
}

/// Refuses a name for `--report` that promises something other than JSON, which is plain text too.
pub fn report(path: Option<&Path>) -> Result<()> {
    match promise(path) {
        Some(extension) if ReportFormat::from_str(&extension, true).is_err() => {
            Err(refusal("--report", &extension, "the report is JSON, so end its name in .json"))
        }
        _ => Ok(()),
    }
}

/// Likewise for `--plot` and SVG.
pub fn plot(path: &Path) -> Result<()> {
    if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
        let path = path.display();
        return Err(Error::Input(format!("--plot writes SVG, so {path} should end in .svg")));
    }
    Ok(())
}
