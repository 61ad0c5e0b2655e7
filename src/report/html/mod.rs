//! The report as one page that needs no other file and no network. It reads without scripts too, but for the long
//! tables' later rows, and with pictures in place of the 3D view.

mod figures;
mod legend;
mod page;
mod script;
mod sealed;
mod table;
mod text;
mod totals;
mod view;

pub(super) use figures::figures;
pub(super) use page::write;
