//! The apps that have a file of cases.

use host_tests::{Cases, Wasi, on_both};

use crate::apps::host;

on_both!(all_that_gos_mint_does_works, routes_match_as_in_go, what_real_clients_send_is_taken);

fn play(name: &str, wasi: Wasi) {
    let server = host(name, wasi).start();
    Cases::of(name).play(server.port(), Some(server.log()));
}

fn all_that_gos_mint_does_works(wasi: Wasi) {
    play("basics", wasi);
}

fn routes_match_as_in_go(wasi: Wasi) {
    play("routing", wasi);
}

fn what_real_clients_send_is_taken(wasi: Wasi) {
    play("wild", wasi);
}

/// jco does this.
#[test]
fn a_p2_instance_that_is_kept_for_ever_gives_the_same_answers() {
    let server = host("basics", Wasi::P2).one_instance().start();
    Cases::of("basics").play(server.port(), Some(server.log()));
    assert_eq!(server.usage().instances, 1);
    assert!(!server.log().text().contains("warning"), "`config =` ran twice");
}
