use std::io::Write;

use super::arguments;
use super::input::Input;
use super::outcome::{Answer, Failure};
use crate::write::info::Info;
use crate::write::{json, printable};

pub(super) fn run(arguments: &arguments::Info, out: &mut dyn Write) -> Result<Answer, Failure> {
    let machine = Input::load(&arguments.file, &arguments.common)?.machine(&arguments.via, &arguments.common)?;
    let info = Info::gather(&machine.document, machine.via, &machine.pda, &mut arguments.common.budget().meter())?;
    if arguments.json {
        json::line(out, &info.json())?;
        return Ok(Answer::Yes);
    }
    for (index, (heading, rows)) in info.sections().into_iter().enumerate() {
        writeln!(out, "{}{heading}", if index > 0 { "\n" } else { "" })?;
        rows.into_iter().try_for_each(|(label, value)| writeln!(out, "  {label:16}{}", printable(&value)))?;
    }
    Ok(Answer::Yes)
}
