//! What overlays ask for: opening, applying, saving and leaving. Nothing here discards an unsaved
//! edit without asking.

use std::path::PathBuf;
use std::sync::Arc;

use super::app::{App, Notice};
use super::overlays::{self, Question};
use super::panels::Panel;
use super::session::{self, Session};
use super::sizes::Sizes;
use super::task::Task;
use super::theme::Tone;
use super::workfile::{Save, SaveError, Workfile};
use crate::construct::Construction;
use crate::files::{Opened, Origin};
use crate::machine::Machine;
use crate::read::{self, Diagnostic, Document, Options, Severity};
use crate::run::History;

#[derive(Clone, Debug)]
pub(super) enum Command {
    SetWord(String),
    SetConstruction(Construction),
    Open(Box<Opened>),
    /// The editor's text has changed.
    Draft(String),
    /// Rebuilds the machine from the edited text.
    Apply,
    /// Saves, and if that works goes on with the other command.
    Save(Save, Option<Box<Command>>),
    /// The same, after asking for a name; this one is suggested.
    SaveAs(String, Option<Box<Command>>),
    Discard(Box<Command>),
    /// Takes the text of a recovery file as the edit, or none, and deletes that file.
    Recover(PathBuf, Option<String>),
    Quit,
}

/// A machine that is being built to replace the session's.
pub(super) struct Rebuild {
    task: Option<Task<(Arc<Machine>, Sizes)>>,
    keep: Keep,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Keep {
    Nothing,
    Word,
    WordAndPath,
}

impl App {
    pub(super) fn run(&mut self, command: Command) {
        match command {
            Command::Quit | Command::Open(_) if self.file.as_ref().is_some_and(Workfile::is_unsaved) => {
                self.ask_about_edit(command)
            }
            Command::Quit => self.is_done = true,
            Command::Open(opened) => self.open(*opened),
            Command::SetWord(typed) => {
                if let Some(Session { machine, sizes, .. }) = self.session.take() {
                    self.begin(machine, sizes, typed, None);
                }
            }
            Command::SetConstruction(via) => {
                if let Some(document) = self.session.as_ref().map(|session| Arc::clone(&session.machine.document)) {
                    self.settings.options.accept_by = None;
                    self.build(document, via, Keep::Word);
                }
            }
            Command::Draft(text) => self.file.iter_mut().for_each(|file| file.draft.clone_from(&text)),
            Command::Apply => self.apply(Keep::WordAndPath),
            Command::Save(save, then) => self.save(save, then),
            Command::SaveAs(name, then) => self.overlays.push(Box::new(overlays::SaveAs::new(&name, then))),
            Command::Discard(then) => {
                self.file.iter_mut().for_each(Workfile::discard_edit);
                self.run(*then);
            }
            Command::Recover(path, text) => {
                if let Some(text) = text {
                    self.run(Command::Draft(text));
                    self.overlays.clear();
                    self.overlays.extend(overlays::Editor::open(&self.context()));
                }
                // At worst the edit is offered once more.
                let _ = std::fs::remove_file(path);
            }
        }
    }

    /// Makes a file the open one, and offers any edit of it that was rescued earlier.
    pub(super) fn adopt(&mut self, opened: Opened) {
        let file = Workfile::new(opened);
        if let Some((path, text)) = file.recovered() {
            let message = format!("An edit that was never saved is kept in {}.", path.display());
            let question = Question::new("Recover an edit?", message).or(
                'r',
                "recover it",
                Command::Recover(path.clone(), Some(text)),
            );
            self.overlays.push(Box::new(question.or('d', "delete it", Command::Recover(path, None))));
        }
        self.file = Some(file);
    }

    /// Points to the notes on a file that has just been opened.
    pub(super) fn announce_reading(&mut self) {
        let (Some(file), Some(session)) = (&self.file, &self.session) else {
            return;
        };
        self.notice = match (session.machine.document.notes.iter().min_by_key(|note| note.severity), &file.origin) {
            (Some(note), _) => Some(Notice::new(
                Tone::Caution,
                place(note, &file.draft),
                format!("{}. Press n for the notes.", note.message),
            )),
            (None, Origin::Sample(sample)) => Some(Notice::new(Tone::Strong, "Built-in sample.", sample.teaches())),
            (None, _) => None,
        };
    }

    pub(super) fn poll_rebuild(&mut self) {
        let Some((built, keep)) =
            self.rebuild.as_mut().and_then(|rebuild| Some((Task::collect(&mut rebuild.task)?, rebuild.keep)))
        else {
            return;
        };
        self.rebuild = None;
        match built {
            Ok((machine, sizes)) => {
                let old = self.session.take().filter(|_| keep != Keep::Nothing);
                let typed = old.as_ref().map_or_else(|| machine.first_word(), |old| old.typed.clone());
                self.settings.via = machine.via;
                self.is_stale &= keep == Keep::Word;
                self.begin(
                    machine,
                    sizes,
                    typed,
                    old.as_ref().filter(|_| keep == Keep::WordAndPath).map(|old| &*old.history),
                );
                if keep == Keep::Nothing {
                    self.announce_reading();
                }
            }
            Err(limit) => {
                self.notice = Some(Notice::new(Tone::Caution, "The machine cannot be built:", format!("{limit}.")))
            }
        }
    }

    fn begin(&mut self, machine: Arc<Machine>, sizes: Sizes, typed: String, old_path: Option<&History>) {
        let mut history = History::new(Arc::clone(&machine.pda), Arc::new(machine.read_word(&typed)));
        if let Some(old) = old_path {
            session::replay(old, &mut history);
        }
        self.session = Some(Session::new(machine, sizes, typed, history, &self.tasks));
        self.cursor = None;
    }

    fn build(&mut self, document: Arc<Document>, via: Construction, keep: Keep) {
        let (theme, mode) = (self.theme, self.settings.options.accept_by);
        let task = self.tasks.start(move |meter| {
            let mut machine = Machine::build(&document, via, meter)?;
            mode.into_iter().for_each(|mode| machine.accept_by(mode));
            let sizes = Sizes::of(&machine.pda, theme);
            Ok((Arc::new(machine), sizes))
        });
        self.rebuild = Some(Rebuild { task: Some(task), keep });
    }

    fn open(&mut self, opened: Opened) {
        let is_new = opened.origin == Origin::Nowhere;
        // The command line's overrides were about the file that it named.
        if self.file.is_some() {
            self.settings.options = Options::default();
        }
        (self.session, self.rebuild, self.parked_editor) = (None, None, None);
        (self.focus, self.is_zoomed) = (Panel::Branches, false);
        self.overlays.clear();
        self.adopt(opened);
        self.apply(Keep::Nothing);
        if is_new || self.rebuild.is_none() {
            self.notice = None;
            self.overlays.splice(..0, overlays::Editor::open(&self.context()));
        }
    }

    fn apply(&mut self, keep: Keep) {
        let Some(file) = &self.file else {
            return;
        };
        self.is_stale = true;
        // A word that came with an untitled file's template says nothing about what replaces it.
        let is_template_word = file.origin == Origin::Nowhere
            && self.session.as_ref().is_some_and(|session| session.typed == session.machine.first_word());
        match read::load(&file.source(), &self.settings.options) {
            Ok(document) => {
                self.build(Arc::new(document), self.settings.via, if is_template_word { Keep::Nothing } else { keep })
            }
            Err(found) => {
                let error = found.iter().find(|found| found.severity == Severity::Error);
                let running = if self.session.is_some() { " The last good machine is still running." } else { "" };
                self.notice = error.map(|error| {
                    Notice::new(
                        Tone::Bad,
                        format!("✗ {}", place(error, &file.draft)),
                        format!("{}.{running}", error.message),
                    )
                });
            }
        }
    }

    fn ask_about_edit(&mut self, then: Command) {
        let name = self.file.as_ref().map(|file| file.origin.short_name()).unwrap_or_default();
        let question = Question::new("Unsaved edit", format!("Your edit of {name} has not been saved."));
        let question = question.or('s', "save it", Command::Save(Save::default(), Some(Box::new(then.clone()))));
        self.overlays.push(Box::new(question.or('d', "discard it", Command::Discard(Box::new(then)))));
    }

    fn save(&mut self, save: Save, then: Option<Box<Command>>) {
        let Some(file) = &mut self.file else {
            return;
        };
        let outcome = file.save(&save);
        let name = save.path.as_ref().map_or_else(|| file.origin.name(), |path| path.display().to_string());
        let again = |save: Save| Command::Save(save, then.clone());
        let overwrite = |title: &str, message: String| {
            Question::new(title, message).or('o', "overwrite it", again(Save { overwrite: true, ..save.clone() }))
        };
        let elsewhere =
            |question: Question| question.or('a', "save as another file", Command::SaveAs(name.clone(), then.clone()));
        let question = match outcome {
            Ok(()) => {
                self.apply(Keep::WordAndPath);
                self.notice = Some(Notice::new(Tone::Good, "✓ Saved", format!("{name}.")));
                return then.into_iter().for_each(|then| self.run(*then));
            }
            Err(SaveError::NeedsName) => {
                let name = file.suggested_name();
                return self.run(Command::SaveAs(name, then));
            }
            Err(SaveError::ChangedOutside) => elsewhere(overwrite(
                "Changed outside",
                format!("{name} has been changed by another program since it was opened."),
            )),
            Err(SaveError::Exists) => {
                elsewhere(overwrite("The file exists", format!("There is already a file {name}.")))
            }
            Err(SaveError::CannotEncode { encoding, character }) => {
                let question =
                    Question::new("Another encoding?", format!("{name} is in {encoding}, which has no {character}."));
                question.or('u', "save it as UTF-8", again(Save { as_utf8: true, ..save.clone() }))
            }
            Err(SaveError::Failed(error)) => elsewhere(Question::new(
                "Not saved",
                format!("{name} cannot be written: {error}. Your edit is still here."),
            )),
        };
        self.overlays.push(Box::new(question));
    }
}

/// "Line 3:", or "This file:" for a diagnostic about the whole file.
fn place(diagnostic: &Diagnostic, source: &str) -> String {
    diagnostic.line(source).map_or_else(|| "This file:".to_owned(), |line| format!("Line {line}:"))
}
