//! Follows a file that another editor saves.

use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::time::Duration;

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use super::app::{App, Notice};
use super::events::Event;
use super::overlays::Editor;
use super::rebuilding::Keep;
use super::theme::Tone;
use super::workfile::Reload;

/// Lets an editor finish writing before the file is read.
const SETTLING_TIME: Duration = Duration::from_millis(60);

/// Watches the folder, since editors replace a file rather than write into it. The system wakes the
/// watcher, so it costs nothing while idle.
pub(super) fn watch(path: &Path, events: Sender<Event>) -> Option<RecommendedWatcher> {
    let paths: Vec<PathBuf> = [std::path::absolute(path), path.canonicalize()].into_iter().flatten().collect();
    let watched = paths.clone();
    let on_change = move |change: notify::Result<notify::Event>| {
        let is_ours = |path: &PathBuf| watched.iter().any(|own| own.file_name() == path.file_name());
        if change.is_ok_and(|change| !change.kind.is_access() && change.paths.iter().any(is_ours)) {
            std::thread::sleep(SETTLING_TIME);
            let _ = events.send(Event::FileChanged);
        }
    };
    let mut watcher = notify::recommended_watcher(on_change).ok()?;
    paths
        .iter()
        .filter_map(|path| path.parent())
        .try_for_each(|folder| watcher.watch(folder, RecursiveMode::NonRecursive))
        .ok()?;
    Some(watcher)
}

impl App {
    pub(super) fn reload(&mut self) {
        match self.file.as_mut().map(|file| file.reload()) {
            None | Some(Reload::Unchanged) => {}
            Some(Reload::WouldLoseEdit) => {
                self.notice = Some(Notice::new(
                    Tone::Caution,
                    "The file has changed outside.",
                    "It is not reloaded, because your own edit is unsaved.",
                ));
            }
            Some(Reload::Reloaded) => {
                self.parked_editor = None;
                if let Some((place, fresh)) =
                    self.overlays.iter().position(|overlay| overlay.is_editor()).zip(Editor::open(&self.context()))
                {
                    self.overlays[place] = fresh;
                }
                self.notice = Some(Notice::new(Tone::Strong, "Reloaded:", "the file has changed outside."));
                self.apply(Keep::WordAndPath);
            }
        }
    }
}
