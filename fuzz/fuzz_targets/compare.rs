//! The input as two reports with a zero byte between them, which are compared both ways.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut reports = data.splitn(2, |&byte| byte == 0);
    let (old, new) = (reports.next().unwrap_or(data), reports.next().unwrap_or(data));
    assert_eq!(arest::compare_reports(old, new).is_ok(), arest::compare_reports(new, old).is_ok());
});
