//! Given a module and a folder, writes the module and its JavaScript there.
//!
//! It is an example and not a binary, since `cargo install --git` needs a repository with one package of binaries.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [module, folder] = std::env::args_os().skip(1).collect::<Vec<_>>().try_into().or(Err("expected two paths"))?;
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    Ok(bindgen
        .input_path(module)
        .web(true)?
        .omit_default_module_path(true)
        .remove_name_section(true)
        .generate(folder)?)
}
