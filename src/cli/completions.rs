use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use super::arguments::Arguments;
use super::outcome::{Answer, Failure};

pub(super) fn run(shell: Shell, out: &mut impl Write) -> Result<Answer, Failure> {
    // The generator panics if a write fails, as it does on a closed pipe.
    let mut script: Vec<u8> = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "pdatui", &mut script);
    out.write_all(&script)?;
    Ok(Answer::Yes)
}
