//! Joins `treacle::browser` to the worker that it runs in.

#![cfg(target_family = "wasm")]

use treacle::browser::{Platform, Server};
use wasm_bindgen::prelude::wasm_bindgen;

// The worker defines the first two.
#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = treacle)]
    fn reply(json: &str);
    #[wasm_bindgen(js_namespace = treacle)]
    fn panicked(message: &str);
    #[wasm_bindgen(js_namespace = Date)]
    fn now() -> f64;
}

#[wasm_bindgen]
pub struct Bindings(Server);

#[wasm_bindgen]
impl Bindings {
    pub fn start() -> Bindings {
        std::panic::set_hook(Box::new(|panic| panicked(&panic.to_string())));
        Bindings(Server::new(Platform { reply, now }))
    }

    pub fn answer(&mut self, request: &str) {
        self.0.answer(request);
    }
}
