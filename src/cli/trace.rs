use std::io::{self, IsTerminal, Write};
use std::sync::Arc;

use super::arguments::{Trace, TraceFormat};
use super::input::Input;
use super::outcome::{Answer, Failure};
use crate::run::{self, History, Solver};
use crate::write::{json, printable, sentences, trace};

pub(super) fn run(arguments: &Trace, out: &mut dyn Write) -> Result<Answer, Failure> {
    let machine = Input::load(&arguments.file, &arguments.common)?.machine(&arguments.via, &arguments.common)?;
    let word = Arc::new(machine.read_word(&arguments.word));
    let mut history = History::new(Arc::clone(&machine.pda), Arc::clone(&word));
    if let Some(moves) = &arguments.moves {
        run::follow_moves(&mut history, &moves.0)?;
    }
    let meter = &mut arguments.common.budget().meter();
    let mut solver = Solver::new(&machine.pda, &word, meter)?;
    if arguments.moves.is_none() {
        run::trace(&mut history, &mut solver, meter)?;
    }
    trace::check_size(&history)?;
    let assessment = solver.assess(&history, meter)?;
    let reason = machine.judge().explain(&word, &solver.verdict(meter)?, meter)?;

    match if arguments.json { TraceFormat::Json } else { arguments.format } {
        TraceFormat::Json => json::line(out, &json::Trace::new(&history, &assessment, reason.as_deref()))?,
        TraceFormat::Ids => {
            trace::ids(out, &history, io::stdout().is_terminal())?;
            if arguments.moves.is_some() {
                trace::branches(out, &history, &assessment)?;
            }
            if history.branches().is_empty() && !history.is_accepting() {
                writeln!(out, "stuck\t{}", printable(&sentences::stuck(&history)))?;
            }
            if let Some(reason) = &reason {
                writeln!(
                    out,
                    "reject\t{}\t{}",
                    printable(&word.spell_from(0, &machine.pda.symbols)),
                    printable(reason)
                )?;
            }
        }
    }
    Ok(reason.is_none().into())
}
