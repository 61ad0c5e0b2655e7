use std::fs;

use crate::support::{CUBE, obj};
use crate::{models, run};

#[test]
fn each_kind_of_failure_has_its_exit_code_and_names_its_cause() {
    let folder = models("failures");
    folder.write("cut.obj", obj(&[CUBE]) + "f 1 2 99\n");
    for (line, expected, cause) in [
        ("", 2, "<FILE>"),
        ("cube.obj --tolerance 0,7mm", 2, "not a number"),
        ("cube.obj --tolerance 2yd", 2, "mm, cm"),
        ("cube.obj --tolerance -1", 2, "tolerance"),
        ("cube.obj --cell-size nan", 2, "not a number"),
        ("cube.obj --resolution 9 --cell-size 1", 2, "cannot be used with"),
        ("cube.obj --up 0,0,0", 2, "up direction"),
        ("cube.obj --zone boot=3:2", 2, "boot"),
        ("cube.obj --zone flat=0,0,0:1,1,0", 2, "no volume"),
        ("cube.obj --space 0.5,0.5,0.5", 2, "inside object 1"),
        ("cube.obj --coating a=200/85/40", 2, "0.85 for 85%"),
        ("cube.obj --coating a= --coating a=", 2, "twice"),
        ("cube.obj --assign a=cube", 2, "no coating"),
        ("cube.obj --coating a= --assign a=cub", 2, "matches no"),
        ("cube.obj --rounding -1", 2, "rounding"),
        ("cube.obj --opening -1", 2, "opening"),
        ("cube.obj --clearance 0", 2, "clearance"),
        ("cube.obj --facing-angle 91", 2, "facing angle"),
        ("cube.obj --leak 5,5,5", 2, "two points"),
        ("cube.obj --leak 5,5,5:0.5,0.5,0.5", 2, "inside object 1"),
        ("cube.obj --bare-below 1m", 2, "not a volume"),
        ("cube.obj --bare-below 1m3 --coating bare=50/1/0", 2, "given coats"),
        ("cube.obj --assign-space a=outside", 2, "no coating"),
        ("cube.obj --coating a= --assign-space a=inside", 2, "a place"),
        ("cube.obj --coating a= --assign-space a=unreachable", 2, "--clearance"),
        ("cube.obj --cell-size 1um", 5, "cross the surface"),
        ("cube.obj --picture-size 9000x100", 2, "8192"),
        ("cube.obj cut.obj", 3, "cut.obj: line 22"),
        ("cube.obj absent.obj", 4, "absent.obj"),
        ("cube.obj --cell-size 1mm --method exact --solids --memory-limit 1MB", 5, "memory limit"),
    ] {
        let (code, out, errors) = run(&folder, &format!("area {line}"));
        assert!(code == expected && out.is_empty() && errors.contains(cause), "{line}: {code}, {errors}");
    }
}

#[test]
fn outputs_are_checked_before_any_file_is_read() {
    let folder = models("before");
    fs::hard_link(folder.0.join("cube.obj"), folder.0.join("link.obj")).unwrap();
    for (line, cause) in [
        ("cube.obj --export ./cube.obj", "overwrite the input"),
        ("--negative cube.obj@mm --export link.obj", "overwrite the input"),
        ("--zone cube.obj --csv cube.obj", "overwrite the input"),
        ("--csv a.csv --report ./a.csv", "two outputs"),
        ("--export a.step", ".obj, .stl"),
        ("--picture a.jpg", ".png"),
        ("--report nowhere/a.html", "folder does not exist"),
        ("--export reach=a.obj", "--clearance"),
        ("--csv .", "a folder"),
        ("--cell-size 1cm --picture a.png", "--method exact"),
    ] {
        let (code, _, errors) = run(&folder, &format!("area absent.obj {line}"));
        assert!(code != 0 && errors.contains(cause), "{line}: {errors}");
    }
    assert_eq!((folder.read("cube.obj"), fs::read_dir(&folder.0).unwrap().count()), (obj(&[CUBE]), 4));
}
