//! A server that is another program.

use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use host_tests::{Log, PATIENCE};

/// Spin, jco and chromedriver all work in child processes, which killing the parent would leave
/// behind. This shell leads a process group of its own, and ends that group when the server exits
/// or its stdin closes, as it does even if the tests are killed.
const SUPERVISOR: &str = r#"("$@"; kill -s KILL 0) & read -r _; kill -s KILL 0"#;

/// It listens on loopback until it is dropped.
pub struct Daemon {
    pub port: u16,
    pub log: Log,
    supervisor: Child,
}

impl Daemon {
    /// Starts the command that `for_port` makes for a free port, and waits until it listens.
    pub fn start(for_port: impl FnOnce(u16) -> Command) -> Self {
        let port =
            TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap().local_addr().unwrap().port();
        let server = for_port(port);
        let mut supervisor = Command::new("sh")
            .args(["-c", SUPERVISOR, "sh"])
            .arg(server.get_program())
            .args(server.get_args())
            .envs(server.get_envs().filter_map(|(name, value)| Some((name, value?))))
            .current_dir(server.get_current_dir().unwrap_or(".".as_ref()))
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let log = Log::default();
        log.follow(supervisor.stdout.take().unwrap());
        log.follow(supervisor.stderr.take().unwrap());

        let mut daemon = Self { port, log, supervisor };
        let began = Instant::now();
        while TcpStream::connect((Ipv4Addr::LOCALHOST, port)).is_err() {
            let has_exited = daemon.supervisor.try_wait().unwrap().is_some();
            thread::sleep(Duration::from_millis(50));
            // A host compiles its component first.
            let may_yet = !has_exited && began.elapsed() < 5 * PATIENCE;
            assert!(may_yet, "{server:?} does not listen:\n{}", daemon.log.text());
        }
        daemon
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        drop(self.supervisor.stdin.take());
        self.supervisor.wait().unwrap();
    }
}
