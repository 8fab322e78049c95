//! Text that remembers where each of its bytes stood in the source, so that a step of the loader
//! may rewrite it freely and a later error still marks the right place.

use std::ops::Range;

pub(super) struct Text {
    text: String,
    /// The source offset of each byte, and last that of the end.
    origins: Vec<u32>,
}

/// Replaces a slice of a [`Text`].
pub(super) type Edit<'t> = (&'t str, String);

impl Text {
    pub(super) fn new(source: &str) -> Self {
        Self { text: source.to_owned(), origins: (0..=source.len() as u32).collect() }
    }

    pub(super) fn as_str(&self) -> &str {
        &self.text
    }

    /// Where a slice of this text stood in the source; nothing for any other string.
    pub(super) fn span_of(&self, slice: &str) -> Option<Range<usize>> {
        let range = range_in(&self.text, slice)?;
        Some(self.origins[range.start] as usize..self.origins[range.end] as usize)
    }

    /// The edits must come in order. One that overlaps the edit before it is left out.
    pub(super) fn edited<'t>(&'t self, edits: impl IntoIterator<Item = Edit<'t>>) -> Self {
        let mut result =
            Self { text: String::with_capacity(self.text.len()), origins: Vec::with_capacity(self.origins.len()) };
        let mut kept_to: usize = 0;
        for (old, new) in edits {
            let Some(range) = range_in(&self.text, old).filter(|range| range.start >= kept_to) else {
                continue;
            };
            result.text.push_str(&self.text[kept_to..range.start]);
            result.origins.extend(&self.origins[kept_to..range.start]);
            result.text.push_str(&new);
            result.origins.resize(result.text.len(), self.origins[range.start]);
            kept_to = range.end;
        }
        result.text.push_str(&self.text[kept_to..]);
        result.origins.extend(&self.origins[kept_to..]);
        result
    }
}

/// Where `slice` lies within `whole`, if it was cut from it.
pub(super) fn range_in(whole: &str, slice: &str) -> Option<Range<usize>> {
    let start = (slice.as_ptr() as usize).checked_sub(whole.as_ptr() as usize)?;
    (start + slice.len() <= whole.len()).then_some(start..start + slice.len())
}

/// The parts of `whole` before and after a slice that was cut from it.
pub(super) fn around<'t>(whole: &'t str, slice: &str) -> (&'t str, &'t str) {
    let range = range_in(whole, slice).unwrap_or(0..whole.len());
    (&whole[..range.start], &whole[range.end..])
}
