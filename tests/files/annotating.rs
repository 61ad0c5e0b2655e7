//! Results in a copy of an IFC file: a cube of 1 m that stands on a slab of 3 by 3 by 1 m.
#![cfg(feature = "ifc")]

use std::fs;

use arest::{Coat, Coating, Grid, LoadOptions, ObjectId};

use super::options;
use super::support::{CUBE, Folder, assert_near, obj};

const METRIC: &str = "#1=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#2=IFCSIUNIT(*,.AREAUNIT.,.CENTI.,.SQUARE_METRE.);
#3=IFCSIUNIT(*,.VOLUMEUNIT.,.DECI.,.CUBIC_METRE.);
#9=IFCUNITASSIGNMENT((#1,#2,#3));";
const IMPERIAL: &str = "#1=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
#2=IFCSIUNIT(*,.AREAUNIT.,$,.SQUARE_METRE.);
#3=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(0.3048),#1);
#4=IFCMEASUREWITHUNIT(IFCAREAMEASURE(0.09290304),#2);
#5=IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0);
#6=IFCCONVERSIONBASEDUNIT(#5,.LENGTHUNIT.,'FOOT',#3);
#7=IFCCONVERSIONBASEDUNIT(#5,.AREAUNIT.,'SQUARE FOOT',#4);
#9=IFCUNITASSIGNMENT((#6,#7));";

/// The file, where `metre` is a metre in its unit of length.
fn ifc(units: &str, metre: f64) -> String {
    let element = |first: usize, name: &str, side: f64, z: f64| {
        let [point, frame, profile, solid, body, shape, beam] = std::array::from_fn(|index| first + index);
        format!(
            "#{point}=IFCCARTESIANPOINT((0.,0.,{z:?}));
#{frame}=IFCAXIS2PLACEMENT3D(#{point},$,$);
#{profile}=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,{side:?},{side:?});
#{solid}=IFCEXTRUDEDAREASOLID(#{profile},#{frame},#12,{metre:?});
#{body}=IFCSHAPEREPRESENTATION($,'Body','SweptSolid',(#{solid}));
#{shape}=IFCPRODUCTDEFINITIONSHAPE($,$,(#{body}));
#{beam}= IfcBeam('same guid',#11,'{name}',$,$,$,#{shape},$); "
        )
    };
    let (slab, cube) = (element(20, "slab", 3.0 * metre, -metre), element(30, "cube", metre, 0.0));
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC2X3'));\nENDSEC;\nDATA;\n{units}
#10=IFCPROJECT('p',#11,'Yard #9000',$,$,$,$,$,#9);
#11=IFCOWNERHISTORY($,$,$,.ADDED.,$,$,$,0);
#12=IFCDIRECTION((0.,0.,1.));
{slab}\n{cube}\n/* ENDSEC; */\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

/// Loads a file, coats the cube with 0.2 litres to the square metre, and gives the annotated copy.
fn annotated(folder: &Folder, file: &[u8], system: &str, options: &LoadOptions) -> Vec<u8> {
    let (mut grid, [model, copy]) = (Grid::new(), ["model.ifc", "copy.ifc"].map(|name| folder.0.join(name)));
    fs::write(&model, file).unwrap();
    grid.set_unit(0.01).unwrap();
    let cube = *grid.load(&model, options).unwrap().last().unwrap();
    let coating = grid.add_coating(Coating::new(system, [Coat::new(100.0, 0.5, 0.0).unwrap()])).unwrap();
    grid.set_coating(cube, coating).unwrap();
    grid.compute().unwrap();
    grid.annotate(&copy).unwrap();
    fs::read(copy).unwrap()
}

/// The properties of the slab and of the cube, as the reader finds them.
fn properties(file: &[u8]) -> impl Fn(u64, &str) -> Option<String> + use<> {
    let mut grid = Grid::new();
    grid.load_bytes(file, "copy.ifc", &LoadOptions::default()).unwrap();
    move |id, name| grid.object(ObjectId(id)).unwrap().attributes().get(&format!("Arest_Paint.{name}")).map(Into::into)
}

#[test]
fn figures_are_in_the_units_of_the_file_and_else_name_their_own() {
    let (folder, foot) = (Folder::new("annotated-units"), 1.0 / 0.3048);
    for (units, [length, area, volume]) in [(METRIC, [1e3, 1e4, 1e3]), (IMPERIAL, [foot, foot * foot, 1.0])] {
        let copy = annotated(&folder, ifc(units, length).as_bytes(), "C5", &LoadOptions::default());
        let found = properties(&copy);
        for (id, name, expected) in [
            (1, "PaintArea", 29.0 * area),
            (2, "PaintArea", 5.0 * area),
            (1, "EdgeLength", 28.0 * length),
            (2, "FilletLength", 2.0 * length),
            (2, "PaintVolume", 0.001 * volume),
            (2, "Litres", 1.0),
        ] {
            assert_near(found(id, name).unwrap().parse().unwrap(), expected);
        }
        assert_eq!([found(1, "PaintSystem"), found(1, "Litres"), found(2, "ButtLength")], [None, None, None]);
        let text = String::from_utf8(copy).unwrap();
        assert_eq!(text.contains("IFCSIUNIT(*,.VOLUMEUNIT.,$,.CUBIC_METRE.)"), units == IMPERIAL);
        assert_eq!(text.matches("',#11,'Arest_Paint',").count(), 2);
    }
}

#[test]
fn all_else_stays_byte_for_byte_and_a_second_set_replaces_the_first() {
    let folder = Folder::new("annotated-bytes");
    for (mark, line_end) in [(&b""[..], "\r\n"), (b"\xEF\xBB\xBF", "\n"), (b"", "\r"), (b"", "")] {
        let text = ifc(IMPERIAL, 1.0).replace('\n', line_end);
        // Without a byte-order mark, a name is in Latin-1.
        let latin = text.bytes().map(|byte| if byte == b'u' && mark.is_empty() { 0xFC } else { byte });
        let file: Vec<u8> = mark.iter().copied().chain(latin).collect();
        let copy = annotated(&folder, &file, "C5", &LoadOptions::default());
        let start = file.iter().zip(&copy).position(|(a, b)| a != b).unwrap();
        assert!(copy.ends_with(&file[start..]));
        let added = str::from_utf8(&copy[start..start + copy.len() - file.len()]).unwrap();
        let lines: Vec<_> = added.split_terminator(if line_end.is_empty() { "\n" } else { line_end }).collect();
        assert!(lines.iter().zip(37..).all(|(line, id)| line.starts_with(&format!("#{id}=")) && line.ends_with(");")));

        let mut guids: Vec<_> =
            lines.iter().filter(|line| line.contains("#11")).map(|line| line.split('\'').nth(1).unwrap()).collect();
        let is_digit = |letter: char| letter.is_ascii_alphanumeric() || "_$".contains(letter);
        assert!(guids.iter().all(|guid| guid.len() == 22 && guid.chars().all(is_digit) && *guid < "4"));
        guids.sort_unstable();
        guids.dedup();
        assert_eq!(guids.len(), 4);

        let without_slab = options(|options| options.leave_out = vec!["slab".into()]);
        let other = annotated(&folder, &copy, "C3", &without_slab);
        assert_eq!(other, annotated(&folder, &file, "C3", &without_slab));
        assert_eq!(annotated(&folder, &other, "C5", &LoadOptions::default()), copy);
    }
}

#[test]
fn a_systems_name_stays_text_and_what_other_records_share_stays() {
    let (folder, name) = (Folder::new("annotated-text"), "it's');#1=\\X2\\ Grün\n𝄞");
    let copy = annotated(&folder, ifc(METRIC, 1e3).as_bytes(), name, &LoadOptions::default());
    assert_eq!(properties(&copy)(2, "PaintSystem").unwrap(), name);
    let text = String::from_utf8(copy).unwrap();
    assert!(text.contains(r"IFCLABEL('it''s'');#1=\\X2\\ Gr\X2\00FC\X0\n\X2\000A\X0\\X4\0001D11E\X0\')"));

    let shared = text.replace("/* ENDSEC; */", "#99=IFCPROPERTYSET('s',#11,'Mine',$,(#37));");
    let again = String::from_utf8(annotated(&folder, shared.as_bytes(), "C5", &LoadOptions::default())).unwrap();
    assert!(again.contains("#37=") && !again.contains("#38=") && again.contains("#100="));
}

#[test]
fn what_cannot_be_annotated_is_refused_and_nothing_is_written() {
    let folder = Folder::new("annotated-refusals");
    let [model, copy] = ["model.ifc", "copy.ifc"].map(|name| folder.0.join(name));
    let (text, plain) = (ifc(METRIC, 1e3), LoadOptions::default());
    let refused = |grid: &mut Grid, path, words: &str| {
        grid.compute().unwrap();
        let message = grid.annotate(path).unwrap_err().to_string();
        assert!(message.contains(words) && !copy.exists(), "{message}");
    };
    let mut grid = Grid::new();
    grid.load_bytes(obj(&[CUBE]).as_bytes(), "cube.obj", &plain).unwrap();
    refused(&mut grid, &copy, "from an IFC file");
    fs::write(&model, &text).unwrap();
    grid.load(&model, &plain).unwrap();
    refused(&mut grid, &model, "overwrite the input");
    fs::write(&model, text.replace("cube", "cuba")).unwrap();
    refused(&mut grid, &copy, "has changed");
    grid.load(&model, &plain).unwrap();
    refused(&mut grid, &copy, "2 IFC files");

    let mut grid = Grid::new();
    grid.load_bytes(text.as_bytes(), "model.ifc", &plain).unwrap();
    refused(&mut grid, &copy, "from memory");
    let mut grid = Grid::new();
    fs::write(&model, Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes))).unwrap();
    grid.load(&model, &plain).unwrap();
    refused(&mut grid, &copy, "UTF-16");
}
