fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The macros that list these folders do not notice a new file.
    println!("cargo::rerun-if-changed=stdlib");
    println!("cargo::rerun-if-changed=tests/cases");
    lalrpop::Configuration::new().set_in_dir("grammar").emit_rerun_directives(true).process()
}
