//! Chromium, driven through a `chromedriver` of the test's own on a loopback port.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

pub const LEFT: &str = "\u{e012}";
pub const RIGHT: &str = "\u{e014}";
pub const DOWN: &str = "\u{e015}";
pub const HOME: &str = "\u{e011}";
pub const END: &str = "\u{e010}";
pub const PAGE_DOWN: &str = "\u{e00f}";
pub const ENTER: &str = "\u{e007}";
pub const ESCAPE: &str = "\u{e00c}";

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                     --disable-component-update --disable-sync --disable-dev-shm-usage --remote-debugging-pipe";

pub struct Browser {
    driver: Child,
    agent: ureq::Agent,
    /// The session's address, once there is one.
    address: String,
    folder: TempDir,
    pages: usize,
}

fn on_path(names: &[&str]) -> PathBuf {
    let folders: Vec<PathBuf> = std::env::split_paths(&std::env::var_os("PATH").unwrap()).collect();
    let mut paths = names.iter().flat_map(|name| folders.iter().map(move |folder| folder.join(name)));
    paths.find(|path| path.is_file()).unwrap_or_else(|| panic!("{} is not on PATH", names[0]))
}

fn is_root() -> bool {
    Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n")
}

impl Browser {
    pub fn start() -> Browser {
        let mut driver =
            Command::new(on_path(&["chromedriver"])).arg("--port=0").stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(driver.stdout.take().unwrap()).lines().map_while(Result::ok);
        let port = lines
            .find_map(|line| line.split_once("successfully on port ")?.1.trim_end_matches('.').parse::<u16>().ok());
        std::thread::spawn(move || lines.count());
        let config = ureq::Agent::config_builder().proxy(None).http_status_as_error(false);
        let mut browser = Browser {
            driver,
            agent: config.timeout_global(Some(Duration::from_secs(300))).build().into(),
            address: format!("http://127.0.0.1:{}/session", port.expect("chromedriver names its port")),
            folder: tempfile::tempdir().unwrap(),
            pages: 0,
        };
        let profile = format!("--user-data-dir={}", browser.folder.path().join("profile").display());
        // Chromium will not run as root with its sandbox.
        let flags: Vec<&str> =
            FLAGS.split_whitespace().chain([&*profile]).chain(is_root().then_some("--no-sandbox")).collect();
        let options = json!({ "binary": on_path(&["chromium", "chromium-browser", "google-chrome"]), "args": flags });
        let wanted = json!({ "goog:chromeOptions": options, "goog:loggingPrefs": { "browser": "ALL" } });
        let session = browser.post("", json!({ "capabilities": { "alwaysMatch": wanted } }));
        browser.address += &format!("/{}", session["sessionId"].as_str().unwrap());
        browser.resize(1280, 800);
        browser
    }

    #[track_caller]
    fn post(&self, path: &str, body: Value) -> Value {
        let mut response = self.agent.post(format!("{}{path}", self.address)).send(body.to_string()).unwrap();
        let text = response.body_mut().read_to_string().unwrap();
        assert!(response.status().is_success(), "{path} {body}: {text}");
        serde_json::from_str::<Value>(&text).unwrap()["value"].take()
    }

    pub fn open(&mut self, html: &str, fragment: &str) {
        self.pages += 1;
        let file = self.folder.path().join(format!("{}.html", self.pages));
        std::fs::write(&file, html).unwrap();
        self.post("/url", json!({ "url": format!("file://{}{fragment}", file.display()) }));
    }

    #[track_caller]
    pub fn evaluate(&self, expression: &str) -> Value {
        self.post("/execute/sync", json!({ "script": format!("return {expression}"), "args": [] }))
    }

    /// Waits until an expression is true, for what the page does after an event and not during it.
    #[track_caller]
    pub fn wait_for(&self, condition: &str) {
        self.evaluate(&format!("new Promise(done => setInterval(() => ({condition}) && done(), 20))"));
    }

    /// The text of each visible element that a selector finds.
    pub fn texts(&self, selector: &str) -> Vec<String> {
        let visible =
            format!("[...document.querySelectorAll({})].filter(one => one.checkVisibility())", json!(selector));
        serde_json::from_value(self.evaluate(&format!("{visible}.map(one => one.textContent)"))).unwrap()
    }

    /// Those texts, as if they were on one line.
    pub fn text(&self, selector: &str) -> String {
        self.texts(selector).iter().flat_map(|text| text.split_whitespace()).collect::<Vec<_>>().join(" ")
    }

    fn element(&self, selector: &str) -> Value {
        self.post("/element", json!({ "using": "css selector", "value": selector }))
    }

    #[track_caller]
    pub fn click(&self, selector: &str) {
        let element = self.element(selector);
        let id = element.as_object().unwrap().values().next().unwrap().as_str().unwrap();
        self.post(&format!("/element/{id}/click"), json!({}));
    }

    /// Drags from the middle of an element, so many pixels to the right.
    pub fn drag(&self, selector: &str, by: i32) {
        let moves = json!([
            { "type": "pointerMove", "origin": self.element(selector), "x": 0, "y": 0 },
            { "type": "pointerDown", "button": 0 },
            { "type": "pointerMove", "origin": "pointer", "x": by, "y": 0 },
            { "type": "pointerUp", "button": 0 },
        ]);
        self.post("/actions", json!({ "actions": [{ "type": "pointer", "id": "mouse", "actions": moves }] }));
    }

    pub fn press(&self, keys: &str) {
        let strokes =
            keys.chars().flat_map(|key| ["keyDown", "keyUp"].map(|kind| json!({ "type": kind, "value": key })));
        let strokes: Value = strokes.collect();
        self.post("/actions", json!({ "actions": [{ "type": "key", "id": "keyboard", "actions": strokes }] }));
    }

    fn emulate(&self, command: &str, parameters: Value) {
        self.post("/goog/cdp/execute", json!({ "cmd": format!("Emulation.{command}"), "params": parameters }));
    }

    pub fn resize(&self, width: u32, height: u32) {
        let metrics = json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.emulate("setDeviceMetricsOverride", metrics);
    }

    pub fn prefer(&self, scheme: &str) {
        self.emulate("setEmulatedMedia", json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] }));
    }

    /// Errors, and whatever the Content-Security-Policy refuses, go to the console.
    #[track_caller]
    pub fn assert_a_clean_console(&self) {
        assert_eq!(self.post("/se/log", json!({ "type": "browser" })), json!([]));
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        drop(self.agent.delete(&self.address).call());
        drop(self.driver.kill().and_then(|()| self.driver.wait()));
    }
}
