//! Keeps the manual true. `UPDATE_DOCS=1 cargo test` rewrites the pages that are generated.

pub(crate) fn read_page(page: &str) -> String {
    std::fs::read_to_string(page).unwrap_or_default().replace("\r\n", "\n")
}

#[track_caller]
pub(crate) fn assert_page_is(page: &str, wanted: &str) {
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(page, wanted).unwrap();
    }
    assert!(read_page(page) == wanted, "{page} is stale: run the tests with UPDATE_DOCS=1");
}

#[test]
fn each_part_uses_only_those_above_it_on_the_architecture_page() {
    let page = std::fs::read_to_string("docs/architecture.md").unwrap();
    let rows = page
        .lines()
        .take_while(|line| !line.starts_with("## "))
        .filter_map(|line| line.strip_prefix("| `")?.split_once('`'));
    let parts: Vec<&str> = rows.map(|(part, _)| part).collect();
    assert!(parts.len() > 10);
    for (rank, part) in parts.iter().enumerate() {
        let mut pending = vec![std::path::Path::new("src").join(part)];
        while let Some(path) = pending.pop() {
            if path.file_stem().is_some_and(|stem| stem == "tests" || stem == "testing") {
                continue;
            }
            let Ok(code) = std::fs::read_to_string(&path) else {
                pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
                continue;
            };
            for lower in parts[rank + 1..].iter().map(|lower| lower.trim_end_matches('/').trim_end_matches(".rs")) {
                assert!(!code.contains(&format!("crate::{lower}")), "{} uses {lower}", path.display());
            }
        }
    }
}
