pub struct Report {
    pub values: u64,
    pub stuck: u64,
    pub unfinished: u64,
    pub without_reference: u64,
    pub steps: u64,
    pub unexercised: Vec<String>,
}
pub fn test_randomly(_: &crate::rewrite::Setup, _: u64, _: u64) -> Result<Report, crate::syntax::Fault> {
    todo!()
}
