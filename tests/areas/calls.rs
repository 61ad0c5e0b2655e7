//! Any bytes as a sequence of calls with finite geometry. The seeded test and the fuzz target both play them.

use arest::*;

/// Lengths that coincide, nearly coincide, and differ absurdly.
const LENGTHS: [f64; 16] =
    [0.0, 1.0, -1.0, 0.5, 2.0, 3.0, 1e-4, 1.0001, 1.00004, 1e-9, 0.25, -0.75, 1e5, 1e11, 1e-300, 0.37];

struct Script<'a>(std::slice::Iter<'a, u8>);

impl Script<'_> {
    fn below(&mut self, count: usize) -> usize {
        self.0.next().map_or(0, |&byte| usize::from(byte) % count)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn length(&mut self) -> f64 {
        // The absurd ones are kept rare, or little else would be left to test.
        let count = if self.below(16) == 0 { 16 } else { 12 };
        self.pick(&LENGTHS[..count])
    }

    fn point(&mut self) -> [f64; 3] {
        [(); 3].map(|()| self.length())
    }

    fn id(&mut self) -> ObjectId {
        ObjectId(self.below(10) as u64)
    }

    fn transform(&mut self) -> Transform {
        match self.below(4) {
            0 => Transform::translation(self.point()),
            1 => Transform::rotation(self.point(), self.length()),
            2 => Transform::scale(self.point()),
            _ => Transform::IDENTITY,
        }
    }

    fn object(&mut self) -> Result<Object> {
        let [a, b, c] = self.point().map(f64::abs);
        let object = match self.below(9) {
            0..=2 => {
                let vertices: Vec<_> = (0..3 + self.below(8)).map(|_| self.point()).collect();
                let triangles =
                    (0..self.below(24)).map(|_| [(); 3].map(|()| self.below(vertices.len()) as u32)).collect();
                Object::mesh(Mesh::new(vertices, triangles)?)
            }
            3..=5 => Object::mesh(Mesh::cuboid(self.point(), self.point())?),
            6 => Object::primitive(Primitive::Cone { bottom_radius: a, top_radius: b, height: c })?,
            7 => Object::primitive(self.pick(&[
                Primitive::CircularTorus { bend_radius: a, tube_radius: b, angle: c },
                Primitive::RectangularTorus { inner_radius: a, outer_radius: b, height: c, angle: 2.0 },
                Primitive::Dish { radius: a, height: b },
            ]))?,
            _ => return Object::band_zone(self.length(), self.length()),
        };
        Ok(object.with_role(self.role()).with_skin(self.skin()).with_transform(self.transform()))
    }

    fn role(&mut self) -> Role {
        self.pick(&[Role::Positive, Role::Positive, Role::Positive, Role::Negative, Role::Zone])
    }

    fn skin(&mut self) -> Skin {
        self.pick(&[Skin::Solid, Skin::Solid, Skin::Solid, Skin::OneSided, Skin::TwoSided])
    }

    fn call(&mut self, grid: &mut Grid) -> Result<()> {
        match self.below(16) {
            0..=6 => grid.add(self.object()?).map(drop),
            7 => grid.remove(self.id()),
            8 => grid.set_transform(self.id(), self.transform()),
            9 => grid.set_role(self.id(), self.role()),
            10 => grid.set_tolerance(self.length()),
            11 => grid.set_coating(self.id(), CoatingId(1)),
            _ => {
                grid.set_method(self.pick(&[
                    Method::Exact,
                    Method::Exact,
                    Method::Exact,
                    Method::Grid,
                    Method::Adf,
                    Method::Crofton,
                ]));
                grid.compute()?;
                let (paint, gross) = (grid.area(Query::paint())?, grid.area(Query::gross())?);
                assert!(
                    paint >= 0.0 && paint.is_finite() && (paint <= gross || grid.method()? == Method::Crofton),
                    "{paint} of {gross}"
                );
                self.query(grid)
            }
        }
    }

    fn query(&mut self, grid: &Grid) -> Result<()> {
        let solid = self.pick(&[Solid::Positive, Solid::Union, Solid::Difference]);
        match self.below(9) {
            0 => grid.litres(Query::paint().zone(self.id())).map(drop),
            1 => grid.space_at(self.point()).map(drop),
            2 => grid.triangle_areas(self.id(), AreaKind::Hidden).map(drop),
            3 => grid.surface(self.pick(&[AreaKind::Paint, AreaKind::Hidden])).map(drop),
            4 => grid.solid_surface(solid).map(drop),
            5 => grid.signed_distances(solid, &[self.point()]).map(drop),
            6 => grid.winding_numbers(solid, &[self.point()]).map(drop),
            7 => grid.report(&ReportOptions::default()).map(drop),
            _ => grid.warnings().map(drop),
        }
    }
}

/// Plays the calls at coarse settings. Any may be refused, but none may meet a bug.
pub fn play(bytes: &[u8]) {
    let (mut grid, mut adf, mut crofton) = (Grid::new(), AdfSettings::default(), CroftonSettings::default());
    (adf.max_depth, crofton.lines) = (3, Some(256));
    let settings = [
        grid.set_threads(1),
        grid.set_resolution([9; 3]),
        grid.set_facet_accuracy(0.05),
        grid.set_adf(adf),
        grid.set_crofton(crofton),
    ];
    settings.into_iter().for_each(Result::unwrap);
    grid.add_coating(Coating::new("primer", [Coat::new(50.0, 0.5, 0.1).unwrap()])).unwrap();
    let mut script = Script(bytes.iter());
    while script.0.len() > 0 {
        if let Err(Error::Internal(message)) = script.call(&mut grid) {
            panic!("{message}");
        }
    }
}
