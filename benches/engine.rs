//! The engine, through the library.

use std::hint::black_box;

use criterion::Criterion;
use pdatui::{Automaton, Definition, Target};

fn automaton(grammar: &str) -> Automaton {
    grammar.parse::<Definition>().unwrap().automaton().unwrap()
}

fn verdicts(criterion: &mut Criterion) {
    let mut random = fastrand::Rng::with_seed(1);
    let half: String = (0..500).map(|_| if random.bool() { 'a' } else { 'b' }).collect();
    let palindrome: String = half.chars().chain(half.chars().rev()).collect();
    let cases = [
        ("random palindrome of 1,000", "S -> aSa | bSb | a | b | ε", palindrome),
        ("right recursion on 100,000", "S -> aS | ε", "a".repeat(100_000)),
        ("every split of 200", "S -> SS | a", "a".repeat(200)),
    ];
    for (name, grammar, word) in cases {
        let automaton = automaton(grammar);
        criterion.bench_function(&format!("verdict/{name}"), |bencher| {
            bencher.iter(|| assert!(automaton.accepts(black_box(&word)).unwrap()))
        });
        criterion.bench_function(&format!("all branches at every step/{name}"), |bencher| {
            bencher.iter(|| walk(&automaton, &word))
        });
    }
}

/// Judges every branch of every configuration on a shortest accepting run.
fn walk(automaton: &Automaton, word: &str) {
    let mut stepper = automaton.stepper(word).unwrap();
    while !stepper.is_accepting() {
        let distances = stepper.moves_to_accept().unwrap();
        let (_, best) = distances.iter().zip(0..).filter_map(|(moves, index)| Some(((*moves)?, index))).min().unwrap();
        stepper.take(best);
    }
}

/// Every conversion of a small programming language of 50 rules, down to its text.
fn conversions(criterion: &mut Criterion) {
    let grammar: Definition = include_str!("fifty-rules.cfg").parse().unwrap();
    for target in Target::all() {
        criterion.bench_function(&format!("convert/{}", target.name()), |bencher| {
            bencher.iter(|| grammar.convert(target).unwrap().to_text().unwrap())
        });
    }
}

fn main() {
    let second = std::time::Duration::from_secs(1);
    let mut criterion =
        Criterion::default().sample_size(10).warm_up_time(second / 4).measurement_time(second).configure_from_args();
    verdicts(&mut criterion);
    conversions(&mut criterion);
    criterion.final_summary();
}
