//! `table`: the file solved again for each value of a `let`.

use crate::harness::{assert_near, codes, number, polar, solved};
use serde_json::json;

#[test]
fn a_table_marks_its_bad_rows_and_goes_on() {
    let source = "
        material s { allowable = 60 MPa }
        let b = 10 mm
        shaft a {
          segment A to B { section = hollow(d = 50 mm, bore = b), material = s }
          support A fixed
          torque 1 kN*m at B
        }
        table b from 60 mm to 30 mm step 15 mm: AB.stress -> MPa";
    let report = solved(source);
    assert_eq!(report["status"], "ok");

    let table = &report["tables"][0];
    assert_eq!(table["statuses"], json!(["error", "failed", "ok"]));
    assert_eq!(table["rows"][0], json!([60.0, null]));
    assert_near(
        number(&table["rows"][2][1]),
        25e-6 / polar(0.05, 0.03),
        1e-12,
    );

    // A column that no row can give is a fault of the file.
    assert_eq!(
        codes(&source.replace("AB.stress -> MPa", "AB.twist")),
        ["E405"]
    );
}

#[test]
fn a_long_table_keeps_its_order_and_searches_again_in_each_row() {
    let source = "
        let a = 1
        find max x
        require x^2 <= a
        table a from 1 to 50 step 1: x";
    let report = solved(source);

    let rows = &report["tables"][0]["rows"];
    for (row, a) in (1..=50).enumerate() {
        assert_near(number(&rows[row][1]), f64::from(a).sqrt(), 1e-9);
    }
}
