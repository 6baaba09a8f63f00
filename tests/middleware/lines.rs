use std::cell::RefCell;
use std::rc::Rc;

/// What this thread logs.
pub struct Lines(Rc<RefCell<Vec<String>>>);

impl Lines {
    pub fn capture() -> Self {
        let lines = Rc::<RefCell<Vec<String>>>::default();
        let sink = lines.clone();
        mint_wasi::configure(|config| {
            config.logger(move |line| sink.borrow_mut().push(line.into()))
        });
        Self(lines)
    }

    /// Those since the last call.
    pub fn take(&self) -> Vec<String> {
        self.0.take()
    }

    /// The only one since the last call.
    #[track_caller]
    pub fn one(&self) -> String {
        let [line] = self.take().try_into().expect("one line");
        line
    }
}
