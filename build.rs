fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The macros that list these folders do not notice a new file.
    println!("cargo::rerun-if-changed=stdlib");
    println!("cargo::rerun-if-changed=tests/cases");
    // Builds for `cargo run` and `cargo test` compile superblocks sooner.
    println!("cargo::rustc-check-cfg=cfg(development)");
    if std::env::var("PROFILE")? == "debug" {
        println!("cargo::rustc-cfg=development");
    }
    lalrpop::Configuration::new().set_in_dir("grammar").emit_rerun_directives(true).process()
}
