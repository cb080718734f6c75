//! Writes the JavaScript that joins a page to the compiled core: `bindgen CORE.wasm FOLDER`.
//!
//! It does the one job that we need of `wasm-bindgen-cli`, which takes several times as long to
//! compile. `web/build` builds it under `target/`.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [core, folder] = &arguments[..] else {
        return Err("usage: bindgen CORE.wasm FOLDER".into());
    };
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(core)
        .web(true)?
        .omit_default_module_path(true)
        .typescript(true)
        .remove_name_section(true)
        .generate(folder)?;
    Ok(())
}
