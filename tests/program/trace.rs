use serde_json::json;

use crate::{pdatui, pdatui_with};

fn ids(sample: &str, word: &str, via: &str) -> String {
    pdatui(&["trace", sample, word, "--via", via]).out.trim_end().to_owned()
}

#[test]
fn each_construction_has_its_own_states_and_moves() {
    assert_eq!(ids("anbn", "ab", "top-down"), "(q0, ab, S) ⊢ (q0, ab, aSb) ⊢ (q0, b, Sb) ⊢ (q0, b, b) ⊢ (q0, ε, ε)");
    assert_eq!(ids("anbn", "", "two-state"), "(q0, ε, ε) ⊢ (q1, ε, S) ⊢ (q1, ε, ε)");
    assert_eq!(ids("anbn", "", "three-state"), "(q0, ε, ε) ⊢ (q1, ε, S$) ⊢ (q1, ε, $) ⊢ (q2, ε, ε)");
    let steps = pdatui(&["trace", "anbn", "aabb", "--via", "single-push", "--json"]).json();
    let states: Vec<&str> =
        steps["configurations"].as_array().unwrap().iter().map(|step| step["state"].as_str().unwrap()).collect();
    assert_eq!(states.join(" "), "s i w a1 a2 w w a1 a2 w w w w w f");
}

#[test]
fn a_name_that_the_grammar_uses_gets_a_prime() {
    let run = pdatui_with("S -> $ | ww", &["trace", "-", "$", "--via", "single-push"]);
    assert_eq!(run.out, "(s, $, ε) ⊢ (i, $, $') ⊢ (w', $, S$') ⊢ (w', $, $$') ⊢ (w', ε, $') ⊢ (f, ε, ε)\n");
}

#[test]
fn moves_spell_a_path_and_the_exit_code_is_about_the_word() {
    let run = pdatui(&["trace", "anbn", "ab", "--moves", "2,1", "--json"]);
    let at = |position: usize, stack: &[&str]| json!({"state": "q0", "position": position, "stack": stack});
    let expected = json!({
        "accepted": true,
        "configurations": [at(0, &["S"]), at(0, &["a", "S", "b"]), at(1, &["S", "b"])],
        "branches": [{"transition": 0, "steps_to_accept": 2}, {"transition": 1, "steps_to_accept": null}],
        "moves": [2, 1],
    });
    assert_eq!((run.code, run.json()), (0, expected));
    assert_eq!(pdatui(&["trace", "anbn", "ab", "--moves", "1"]).code, 0);
}

#[test]
fn a_rejected_word_is_read_as_far_as_it_can_be() {
    let run = pdatui(&["trace", "anbn", "aaba", "--json"]);
    assert_eq!(
        (run.code, &run.json()["configurations"][6]),
        (1, &json!({"state": "q0", "position": 3, "stack": ["b"]}))
    );
}

#[test]
fn a_move_that_does_not_exist_is_a_usage_error() {
    let run = pdatui(&["trace", "samples/anbn.cfg", "ab", "--moves", "2,4"]);
    assert_eq!((run.code, &*run.err), (2, "error: move 2 of --moves asks for branch 4, but there is only branch 1\n"));
    assert_eq!(pdatui(&["trace", "anbn", "ab", "--moves", "0"]).code, 2);
}
