//! Writes generated conversations into a folder, so that the fuzzer starts beyond the login.

use std::{env, fs, io};

use nativeblob_fuzz::{encode, reader::stage, script::scripts, upload::executions};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

fn main() -> io::Result<()> {
    let folder = env::args().nth(1).expect("a folder");
    fs::create_dir_all(&folder)?;
    let mut runner = TestRunner::deterministic();
    for seed in 0..200 {
        let script = scripts()
            .new_tree(&mut runner)
            .expect("no filter")
            .current();
        let execution = executions()
            .new_tree(&mut runner)
            .expect("no filter")
            .current();
        fs::write(
            format!("{folder}/download-{seed}"),
            encode(false, 0, &stage(script.messages()).0),
        )?;
        fs::write(
            format!("{folder}/upload-{seed}"),
            encode(true, seed, &execution.run(&[usize::MAX])),
        )?;
    }
    Ok(())
}
