//! `Section`, with `Wall`, `Corner`, `Hole` and `Flanged`.

use super::quantities::{
    assert_same, cubic_metres, metres, millimetres, point, square_metres, torsion_constant,
};
use crate::harness::{MESH_STIFFNESS, MESH_STRESS, assert_near, polar};
use std::f64::consts::PI;
use torsion::mechanics::{Corner, Flanged, Hole, Invalid, Missing, Section, Wall};

/// A section's properties in SI units.
struct Properties {
    j: f64,
    modulus: f64,
    area: f64,
}

#[track_caller]
fn assert_properties(section: Result<Section, Invalid>, wanted: &Properties) {
    let section = section.unwrap();
    assert_same(
        section.torsion_constant().unwrap(),
        torsion_constant(wanted.j),
    );
    assert_same(
        section.section_modulus().unwrap(),
        cubic_metres(wanted.modulus),
    );
    assert_same(section.area().unwrap(), square_metres(wanted.area));
}

fn j_of(section: &Section) -> f64 {
    section.torsion_constant().unwrap().value
}

fn corner(x: f64, y: f64) -> Corner {
    Corner::new(millimetres(x), millimetres(y))
}

/// A circle about the origin: a square whose corners are rounded until they meet.
fn circle(radius: f64) -> Vec<Corner> {
    let signs = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
    signs
        .map(|(x, y)| corner(x * radius, y * radius).rounded(millimetres(radius)))
        .to_vec()
}

#[test]
fn solid_sections_match_their_closed_forms() {
    let solid = Properties {
        j: PI / 2.0,
        modulus: PI / 2.0,
        area: PI,
    };
    assert_properties(Section::solid(metres(2.0)), &solid);

    let hollow = Properties {
        j: 7.5 * PI,
        modulus: 3.75 * PI,
        area: 3.0 * PI,
    };
    assert_properties(Section::hollow(metres(4.0), metres(2.0)), &hollow);

    // With semi-axes a = 2 and b = 1: J = πa³b³/(a² + b²), and Z = πab²/2.
    let ellipse = Properties {
        j: 1.6 * PI,
        modulus: PI,
        area: 2.0 * PI,
    };
    assert_properties(Section::ellipse(metres(4.0), metres(2.0)), &ellipse);

    let root_three = 3.0_f64.sqrt();
    let triangle = Properties {
        j: root_three / 5.0,
        modulus: 0.4,
        area: root_three,
    };
    assert_properties(Section::triangle(metres(2.0)), &triangle);

    // Saint-Venant's coefficients for sides of 2 : 1 are 0.229 and 0.246.
    let rectangle = Section::rectangle(metres(2.0), metres(1.0)).unwrap();
    assert_near(j_of(&rectangle), 0.229 * 2.0, 2e-3);
    assert_near(
        rectangle.section_modulus().unwrap().value,
        0.246 * 2.0,
        2e-3,
    );
}

#[test]
fn thin_sections_match_bredt_and_the_thin_strip() -> Result<(), Invalid> {
    // The mid-line is 2 m by 1 m, with flanges of 0.1 m and webs of 0.05 m.
    let cell = Properties {
        j: 4.0 * 4.0 / (40.0 + 40.0),
        modulus: 2.0 * 2.0 * 0.05,
        area: 0.5,
    };
    let tube = Section::rectangular_tube(metres(2.05), metres(1.1), metres(0.1), metres(0.05));
    assert_properties(tube, &cell);

    let walls = vec![
        Wall::new(metres(4.0), metres(0.1))?.bounding(0, None),
        Wall::new(metres(2.0), metres(0.05))?.bounding(0, None),
    ];
    assert_properties(Section::thin_walled(vec![square_metres(2.0)], walls), &cell);

    let strip = Wall::new(metres(3.0), metres(0.1))?;
    let open = Properties {
        j: 1e-3,
        modulus: 1e-2,
        area: 0.3,
    };
    assert_properties(Section::thin_walled(Vec::new(), vec![strip]), &open);
    Ok(())
}

#[test]
fn a_custom_section_gives_back_what_it_is_given() {
    let custom = |area| Section::custom(torsion_constant(3.0), cubic_metres(2.0), area);

    let given = Properties {
        j: 3.0,
        modulus: 2.0,
        area: 5.0,
    };
    assert_properties(custom(Some(square_metres(5.0))), &given);
    assert_eq!(custom(None).unwrap().area(), Err(Missing::Area));
}

#[test]
fn a_polygon_with_either_kind_of_hole_matches_a_tube() -> Result<(), Invalid> {
    let j = polar(0.04, 0.02);
    for hole in [
        Hole::Round(point(0.0, 0.0), millimetres(20.0)),
        Hole::Polygon(circle(10.0)),
    ] {
        let tube = Section::polygon(&circle(20.0), &[hole])?;
        assert_near(j_of(&tube), j, MESH_STIFFNESS);
        assert_near(tube.section_modulus().unwrap().value, j / 0.02, MESH_STRESS);
    }
    Ok(())
}

#[test]
fn rolled_sections_have_their_areas_and_are_near_thin_strips() -> Result<(), Invalid> {
    let sizes = Flanged {
        depth: millimetres(200.0),
        width: millimetres(100.0),
        flange: millimetres(4.0),
        web: millimetres(3.0),
        radius: millimetres(1.0),
    };
    // With no `..`, this pattern stops compiling if a field is added.
    let Flanged {
        depth,
        width,
        flange,
        web,
        radius,
    } = sizes;
    let fillet_area = radius * radius * (1.0 - PI / 4.0);

    let plates = width * flange * 2.0 + (depth - flange * 2.0) * web;
    let strips = (2.0 * 100.0 * 64.0 + 192.0 * 27.0) / 3.0 * 1e-12;
    for (section, fillets) in [
        (Section::i_beam(sizes)?, 4.0),
        (Section::channel(sizes)?, 2.0),
    ] {
        assert_same(section.area().unwrap(), plates + fillet_area * fillets);
        assert_near(j_of(&section), strips, 0.03);
    }

    let angle = Section::angle(depth, width, flange, radius)?;
    assert_same(
        angle.area().unwrap(),
        (depth + width - flange) * flange + fillet_area,
    );
    assert_near(j_of(&angle), 296.0 * 64.0 / 3.0 * 1e-12, 0.03);
    Ok(())
}

#[test]
fn a_keyway_takes_its_area_from_the_circle() -> Result<(), Invalid> {
    let keyed = Section::keyed(metres(2.0), metres(1.0), metres(0.3), metres(0.0))?;

    // The keyway's lips are 60° apart: it removes a circular segment and a rectangle.
    let lip_height = 3.0_f64.sqrt() / 2.0;
    let removed = (PI / 3.0 - lip_height) / 2.0 + (lip_height - 0.7);
    assert_same(keyed.area().unwrap(), square_metres(PI - removed));

    // J lies between those of the circles inside and outside the section.
    assert!((polar(1.7, 0.0)..polar(2.0, 0.0)).contains(&j_of(&keyed)));

    let Err(Missing::SharpCorner([x, y])) = keyed.section_modulus() else {
        panic!("a sharp keyway has no finite stress");
    };
    assert_same(x.abs(), metres(0.5));
    assert_same(y, metres(0.7));
    Ok(())
}

#[test]
fn an_impossible_section_says_which_sizes_are_at_fault() {
    let (outside, bore) = (millimetres(40.0), millimetres(50.0));
    assert_eq!(
        Section::hollow(outside, bore).unwrap_err(),
        Invalid::Bore { outside, bore }
    );

    let bow_tie = [
        corner(0.0, 0.0),
        corner(20.0, 10.0),
        corner(20.0, 0.0),
        corner(0.0, 20.0),
    ];
    let Err(Invalid::EdgesMeet(first, second)) = Section::polygon(&bow_tie, &[]) else {
        panic!("the edges of a bow tie cross");
    };
    assert_eq!([first.hole, second.hole], [None::<usize>; 2]);

    let mut edges: [Option<[usize; 2]>; 2] = [first.points, second.points];
    edges.sort();
    assert_eq!(edges, [Some([0, 1]), Some([2, 3])]);
    assert!(first.to_string().contains("edge"));
}
