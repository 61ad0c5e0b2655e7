//! The page's script. Its files are modules, so that a linter can check each alone, and they are joined into one here.
//!
//! So each import stands on one line, and no two files declare the same name.

use std::io::{self, Write};

/// Each imports only from those before it.
const MODULES: [&str; 20] = [
    include_str!("document.js"),
    include_str!("links.js"),
    include_str!("table.js"),
    include_str!("paper.js"),
    include_str!("vectors.js"),
    include_str!("model.js"),
    include_str!("camera.js"),
    include_str!("shaders.js"),
    include_str!("gpu.js"),
    include_str!("painter.js"),
    include_str!("gestures.js"),
    include_str!("schemes.js"),
    include_str!("legend.js"),
    include_str!("looks.js"),
    include_str!("attributes.js"),
    include_str!("card.js"),
    include_str!("section.js"),
    include_str!("overlay.js"),
    include_str!("view.js"),
    include_str!("main.js"),
];

pub(super) fn write(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<script type=module>")?;
    for line in MODULES.into_iter().flat_map(str::lines).filter(|line| !line.starts_with("import ")) {
        writeln!(out, "{}", line.strip_prefix("export ").unwrap_or(line))?;
    }
    writeln!(out, "</script>")
}
