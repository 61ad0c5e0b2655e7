//! Listens to what the ifc-lite crates log. Some shortcuts that they take are told in no other way.

use std::fmt::Debug;
use std::sync::Arc;

use parking_lot::Mutex;
use tracing::field::Field;
use tracing::span::{Attributes, Id, Record};
use tracing::{Event, Metadata, Subscriber};

/// Words of a logged message, and what it means for the shape. The crates' version is pinned.
const MEANINGS: [(&str, &str); 8] = [
    ("bounds not applied", "B-spline faces are measured whole, without their trimming"),
    ("advanced face", "curved faces are missing"),
    ("unsupported surface type", "curved faces are missing"),
    ("zero triangles", "curved faces are missing"),
    ("AABB fallback cut", "an opening was cut as the box around it"),
    ("AABB fallback suppressed", "an opening was not cut"),
    ("section reference not read", "a swept section may be turned wrongly"),
    ("straight gradient", "a vertical curve was taken as straight"),
];

/// Runs `action`, and returns the meanings of what it logged on this thread.
pub(super) fn listen<T>(action: impl FnOnce() -> T) -> (T, Vec<&'static str>) {
    let listener = Arc::new(Listener::default());
    let result = tracing::subscriber::with_default(listener.clone(), action);
    (result, std::mem::take(&mut listener.0.lock()))
}

#[derive(Default)]
struct Listener(Mutex<Vec<&'static str>>);

impl Subscriber for Listener {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.is_event()
    }

    fn event(&self, event: &Event) {
        event.record(&mut |field: &Field, value: &dyn Debug| {
            if field.name() == "message" {
                let message = format!("{value:?}");
                let meaning = MEANINGS.iter().find(|(words, _)| message.contains(words));
                self.0.lock().extend(meaning.map(|(_, meaning)| meaning));
            }
        });
    }

    fn new_span(&self, _: &Attributes) -> Id {
        Id::from_u64(1)
    }

    fn record(&self, _: &Id, _: &Record) {}
    fn record_follows_from(&self, _: &Id, _: &Id) {}
    fn enter(&self, _: &Id) {}
    fn exit(&self, _: &Id) {}
}
