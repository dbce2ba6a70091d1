fn main() -> std::process::ExitCode {
    treacle::command_line()
}
