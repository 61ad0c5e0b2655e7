//! Every table that a report can have.

/// What a table is called in each form.
#[derive(Debug, PartialEq)]
pub(crate) struct Section {
    /// Its key in the JSON, or nothing.
    pub key: &'static str,
    /// What the first column of the CSV says of its rows, or nothing.
    pub csv: &'static str,
    /// The name of its sheet and its heading on the page. Sections of one title are shown as one table.
    pub title: &'static str,
    /// What one row is.
    pub noun: &'static str,
    pub total: Total,
    /// A sentence that the page has under the title.
    pub note: &'static str,
}

/// What stands under a table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Total {
    /// The sums of its rows.
    Sum,
    /// The whole model's figures, because its rows overlap.
    Model,
    Nothing,
}

macro_rules! sections {
    ($($name:ident: $key:literal, $csv:literal, $title:literal, $noun:literal, $total:ident, $note:literal;)*) => {
        $(pub(crate) const $name: &Section =
            &Section { key: $key, csv: $csv, title: $title, noun: $noun, total: Total::$total, note: $note };)*
    };
}

sections! {
    PRODUCTS: "products", "product", "Products", "Product", Sum, "What is to be ordered. Cost is that of whole cans.";
    STAGES: "stages", "stage", "Stages", "Stage", Sum, "Stages add up, so a surface can be in several.";
    STAGE_PRODUCTS: "products", "stage_product", "Products by stage", "Product", Sum, "";
    RULES: "paint", "paint", "Paint", "Rule", Sum, "Where the rules of one stage overlap, the later one has the paint.";
    RULE_PRODUCTS: "products", "paint_product", "Products by rule", "Product", Sum, "";
    TANKS: "tanks", "tank", "Tanks", "Tank", Sum, "The paint that the air of each tank's spaces touches.";
    TANK_PRODUCTS: "products", "tank_product", "Products by tank", "Product", Sum, "";
    BLOCKS: "blocks", "block", "Blocks", "Block", Sum, "Faying area is hidden by other blocks. Each has half of a site joint.";
    BLOCK_PRODUCTS: "products", "block_product", "Products by block", "Product", Sum, "";
    SYSTEMS: "coatings", "coating", "Systems", "System", Sum, "Litres are of all coats and stages, with their losses. Hours include preparing and grinding.";
    COATS: "coats", "coat", "Coats", "Layer", Sum, "";
    STRIPES: "stripes", "stripe", "Coats", "Layer", Sum, "";
    GROUPS: "groups", "group", "Groups", "Group", Model, "A group's figures hold those of the groups within it.";
    ZONES: "zones", "zone", "Zones", "Zone", Model, "Zones may overlap, so they need not add up to the total.";
    MEMBERS: "objects", "zone_object", "Objects in zones", "Object", Model, "";
    LEAKS: "leaks", "leak", "Leaks", "Leak", Nothing, "The tightest place on the widest way between two points.";
    POINTS: "points", "point", "Points", "Space around the point", Model, "The paint that the air around each point touches.";
    SPACES: "spaces", "space", "Spaces", "Space", Sum, "The paint that each connected body of air touches. Primer on hidden faces is in no space.";
    NEARLY_CLOSED: "nearly_closed", "", "", "", Nothing, "";
    SOLIDS: "solids", "solid", "Solids", "Solid", Nothing, "Contours of distance fields, which may lack parts thinner than a cell.";
    JOINTS: "joints", "joint", "Joints", "Object", Sum, "The welds between each pair of objects.";
    OBJECTS: "objects", "object", "Objects", "Object", Sum, "";
    REPAIRS: "", "", "Repairs", "Object", Nothing, "Faults in the meshes that were put right before they were measured.";
    WARNINGS: "", "", "Warnings", "Warning", Nothing, "";
}
