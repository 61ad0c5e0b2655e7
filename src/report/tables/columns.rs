//! Every column of every table, in the order in which they are shown.
//!
//! A figure is kept in metres, square metres, litres or kilograms. Keys and CSV headings are released, and never change.

/// What a column holds. Its unit and its decimals follow from that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Text,
    /// The number that something is known by.
    Id,
    Count,
    Area,
    Length,
    Volume,
    /// A length that people read in millimetres.
    Gap,
    Point,
    Share,
    /// With its unit and its decimals. The amounts of several rows add up.
    Amount(&'static str, usize),
    /// The same for a figure that does not add up.
    Figure(&'static str, usize),
}

/// The forms for people that have a column. Each also has those of the forms before it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Shown {
    Terminal,
    Page,
    Sheet,
    Never,
}

macro_rules! columns {
    ($($name:ident: $key:literal, $csv:literal, $heading:literal, $kind:expr, $shown:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Column {
            $($name),*
        }

        impl Column {
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// Its key in the JSON, or nothing. `a.b` is the key `b` within `a`, and `a.` an item of the list `a`.
            pub fn key(self) -> &'static str {
                [$($key),*][self as usize]
            }

            /// Its heading in the CSV, or nothing. `xyz` stands for the three columns of a point.
            pub fn csv(self) -> &'static str {
                [$($csv),*][self as usize]
            }

            /// Its heading for people, without the unit.
            pub fn heading(self) -> &'static str {
                [$($heading),*][self as usize]
            }

            pub fn kind(self) -> Kind {
                use Kind::*;
                const KINDS: &[Kind] = &[$($kind),*];
                KINDS[self as usize]
            }

            pub fn shown(self) -> Shown {
                [$(Shown::$shown),*][self as usize]
            }
        }
    };
}

columns! {
    // What a row is. Under `Name` and `Within` people read the section's noun, and a `Label` in place of the name.
    WithinId: "", "", "Of no.", Id, Sheet;
    Within: "", "within", "", Text, Page;
    By: "by", "within", "By", Text, Terminal;
    Id: "id", "id", "No.", Id, Page;
    FirstId: "ids.", "id", "No.", Id, Page;
    Name: "name", "name", "", Text, Terminal;
    Label: "", "", "", Text, Never;
    FirstName: "names.", "name", "", Text, Never;
    OtherId: "ids.", "", "Other no.", Id, Page;
    OtherName: "names.", "within", "", Text, Never;
    Other: "", "", "Other object", Text, Terminal;
    Level: "level", "id", "Level", Id, Sheet;
    Space: "space", "id", "", Id, Never;
    Spaces: "spaces", "", "Spaces", Text, Page;
    Tank: "tank", "within", "Tank", Text, Terminal;
    Block: "block", "", "Block", Text, Page;
    Assembly: "assembly", "assembly", "Assembly", Text, Page;
    Type: "", "", "Type", Text, Page;
    Profile: "", "", "Profile", Text, Page;
    Role: "role", "role", "", Text, Never;
    Remark: "", "", "Remark", Text, Terminal;
    StageId: "", "", "Stage no.", Id, Sheet;
    Stage: "stage", "within", "Stage", Text, Terminal;
    SystemId: "", "", "System no.", Id, Sheet;
    System: "system", "coating", "System", Text, Terminal;
    Coating: "coating", "coating", "Own coating", Text, Page;
    Surface: "surface", "", "Surface", Text, Terminal;
    LayerId: "", "", "Layer no.", Id, Sheet;
    ProductId: "", "", "Product no.", Id, Sheet;
    Product: "product", "", "Product", Text, Page;
    Objects: "objects", "", "Objects", Count, Page;
    // A product or a coat, as its data sheet has it.
    Solids: "solids", "", "Volume solids", Share, Sheet;
    Can: "can", "", "Can", Figure("l", 1), Page;
    Price: "price", "", "Price of a litre", Figure("", 2), Sheet;
    Density: "density", "", "Density", Figure("kg/l", 2), Sheet;
    Voc: "voc", "", "VOC", Figure("g/l", 0), Sheet;
    Film: "dry_film_um", "", "Dry film", Figure("µm", 0), Page;
    CoatSolids: "volume_solids", "", "Volume solids", Share, Page;
    Loss: "loss", "", "Loss", Share, Page;
    DeadVolume: "dead_volume", "", "Dead volume", Figure("l/m²", 3), Page;
    StripeWidth: "width", "", "Width", Gap, Page;
    Along: "on", "", "On", Text, Page;
    // Areas.
    Given: "", "", "Without a rule", Area, Sheet;
    Paint: "paint_area", "paint_area_m2", "Paint", Area, Terminal;
    Error: "standard_error", "standard_error_m2", "±", Figure("m²", 3), Terminal;
    Gross: "gross_area", "gross_area_m2", "Gross", Area, Terminal;
    SolidArea: "area", "gross_area_m2", "Area", Area, Terminal;
    Hidden: "hidden_area", "hidden_area_m2", "Hidden", Area, Terminal;
    HiddenShare: "", "", "Hidden", Share, Page;
    Up: "facing.up", "up_m2", "Up", Area, Terminal;
    Side: "facing.side", "side_m2", "Side", Area, Terminal;
    Down: "facing.down", "down_m2", "Down", Area, Terminal;
    Beyond: "out_of_reach_area", "out_of_reach_area_m2", "Out of reach", Area, Terminal;
    Bores: "bore_area", "bore_area_m2", "Bores", Area, Terminal;
    Faying: "faying_area", "faying_area_m2", "Faying", Area, Terminal;
    HoldBack: "hold_back_area", "hold_back_area_m2", "Held back", Area, Terminal;
    Part: "share", "share", "Share", Share, Terminal;
    Coated: "", "", "Coated", Area, Sheet;
    // Lengths.
    Edge: "lengths.edge", "edge_m", "Edge", Length, Terminal;
    Fillet: "lengths.fillet", "fillet_m", "Fillet", Length, Terminal;
    Butt: "lengths.butt", "butt_m", "Butt", Length, Terminal;
    JointFillet: "fillet", "fillet_m", "Fillet", Amount("m", 3), Terminal;
    JointButt: "butt", "butt_m", "Butt", Amount("m", 3), Terminal;
    SiteFillet: "site_lengths.fillet", "site_fillet_m", "Site fillet", Length, Terminal;
    SiteButt: "site_lengths.butt", "site_butt_m", "Site butt", Length, Terminal;
    Striped: "length", "", "Stripe", Length, Page;
    // Paint and work.
    Usage: "", "", "Litres a m² or m", Figure("", 5), Sheet;
    Deposited: "", "", "Deposited", Amount("l", 1), Sheet;
    Litres: "litres", "litres", "Litres", Amount("", 2), Terminal;
    Cans: "cans", "cans", "Cans", Count, Terminal;
    Bought: "litres_bought", "", "Litres bought", Amount("", 2), Page;
    Cost: "cost", "cost", "Cost", Amount("", 2), Terminal;
    DryMass: "dry_mass", "dry_mass_kg", "Dry mass", Amount("kg", 1), Terminal;
    VocMass: "voc_mass", "voc_mass_kg", "VOC", Amount("kg", 1), Terminal;
    Rate: "", "", "Rate", Figure("m² or m/h", 1), Sheet;
    PreparationRate: "", "", "Preparing", Figure("m²/h", 1), Sheet;
    GrindingRate: "", "", "Grinding", Figure("m/h", 1), Sheet;
    Preparation: "preparation_hours", "", "", Amount("", 1), Never;
    Hours: "hours", "hours", "Hours", Amount("", 1), Terminal;
    // Shape and place.
    Volume: "volume", "volume_m3", "Volume", Volume, Terminal;
    SectionFactor: "area_over_volume", "area_over_volume_per_m", "Area over volume", Figure("1/m", 1), Terminal;
    From: "from", "", "From", Point, Terminal;
    To: "to", "", "To", Point, Terminal;
    Width: "width", "width_m", "Width", Gap, Terminal;
    Place: "point", "xyz", "At", Point, Terminal;
    Inside: "inside", "", "", Point, Never;
    Centroid: "centroid", "xyz", "Centroid", Point, Terminal;
    Centre: "centre_of_gravity", "xyz", "Centre of gravity", Point, Sheet;
    Min: "min", "", "", Point, Never;
    Max: "max", "", "", Point, Never;
    Size: "size", "xyz", "", Point, Never;
    Extent: "", "", "Size", Point, Page;
    Connected: "connected", "", "", Text, Never;
    ToleranceUsed: "tolerance_used", "tolerance_used_m", "Tolerance", Gap, Page;
    Findings: "findings", "note", "Repairs", Text, Sheet;
    Faults: "", "", "Found", Text, Page;
    Note: "", "note", "", Text, Never;
    Attributes: "attributes", "", "", Text, Never;
    // The totals alone have these.
    Title: "title", "name", "Title", Text, Never;
    Sources: "", "", "Source files", Text, Never;
    Revision: "revision", "", "Revision", Text, Never;
    Date: "date", "", "Date", Text, Never;
    Currency: "currency", "", "Currency", Text, Never;
    Version: "version", "", "Measured by arest", Text, Never;
    Method: "method", "", "Method", Text, Never;
    Unit: "unit", "", "", Length, Never;
    Tolerance: "tolerance", "", "Tolerance", Gap, Never;
    Opening: "opening", "", "Opening", Gap, Never;
    Clearance: "clearance", "", "Clearance", Gap, Never;
    HoldBackWidth: "hold_back", "", "Hold-back", Gap, Never;
    LowEnd: "ends.", "", "Low end", Figure("m", 3), Never;
    HighEnd: "ends.", "", "High end", Figure("m", 3), Never;
    CreaseAngle: "crease_angle", "", "Crease angle", Figure("degrees", 1), Never;
    Painted: "", "", "Painted objects", Count, Never;
    Negative: "", "", "Negative objects", Count, Never;
    Skipped: "skipped_parts", "", "", Count, Never;
    Enclosed: "enclosed_area", "paint_area_m2", "Enclosed", Area, Never;
    Uncoated: "uncoated_area", "paint_area_m2", "Without a system", Area, Never;
    Bare: "bare_area", "", "Left bare", Area, Never;
    // For one form alone: what a row stands for in the page's 3D view, and what a workbook works its litres out from.
    Link: "", "", "", Text, Never;
    Mix: "", "", "", Text, Never;
}

impl Kind {
    /// The unit that people read it in, and the factor that gives that.
    pub fn unit(self) -> (&'static str, f64) {
        match self {
            Self::Text | Self::Id | Self::Count => ("", 1.0),
            Self::Area => ("m²", 1.0),
            Self::Length | Self::Point => ("m", 1.0),
            Self::Volume => ("m³", 1.0),
            Self::Gap => ("mm", 1000.0),
            Self::Share => ("%", 100.0),
            Self::Amount(unit, _) | Self::Figure(unit, _) => (unit, 1.0),
        }
    }

    /// In a table whose areas have so many.
    pub fn decimals(self, of_area: usize) -> usize {
        match self {
            Self::Text | Self::Id | Self::Count => 0,
            Self::Area | Self::Figure("m²", _) => of_area,
            Self::Volume => of_area.max(3) + 1,
            Self::Share => 1,
            Self::Length | Self::Gap => 2,
            Self::Point => 3,
            Self::Amount(_, decimals) | Self::Figure(_, decimals) => decimals,
        }
    }

    pub fn adds_up(self) -> bool {
        matches!(self, Self::Count | Self::Area | Self::Length | Self::Volume | Self::Amount(..))
    }

    /// A figure as people read it. What rounds to zero has no sign.
    pub fn show(self, figure: f64, of_area: usize) -> String {
        let text = format!("{:.*}", self.decimals(of_area), figure * self.unit().1);
        if text.bytes().any(|digit| (b'1'..=b'9').contains(&digit)) { text } else { text.replace('-', "") }
    }
}
