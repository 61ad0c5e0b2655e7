//! Indices: of triangles, which refer to recent edges and vertices, and in a plain sequence.

use super::stream::{Stream, advanced};

/// The sixteen latest items.
#[derive(Default)]
struct Recent<T> {
    items: [Option<T>; 16],
    count: usize,
}

impl<T: Copy> Recent<T> {
    fn push(&mut self, item: T) {
        self.items[self.count % 16] = Some(item);
        self.count += 1;
    }

    /// The latest has the age 0.
    fn get(&self, age: u8) -> Option<T> {
        self.items[(self.count + 15 - usize::from(age)) % 16]
    }
}

struct Decoder<'a> {
    data: Stream<'a>,
    table: &'a [u8],
    /// The lowest index that has not been used.
    next: u32,
    /// The latest index that was written out.
    last: u32,
    edges: Recent<[u32; 2]>,
    vertices: Recent<u32>,
}

/// Gives `put` the corners of `count` triangles.
pub(super) fn triangles(stream: &[u8], count: usize, put: impl FnMut(u32) -> Option<()>) -> Option<()> {
    let mut data = Stream(stream.strip_prefix(&[0xE1])?);
    let (codes, table, mut put) = (data.take(count)?, data.tail(16)?, put);
    let mut decoder = Decoder { data, table, next: 0, last: 0, edges: Recent::default(), vertices: Recent::default() };
    for &code in codes {
        let triangle = if code < 0xF0 { decoder.on_edge(code) } else { decoder.apart(code & 15) };
        triangle?.into_iter().try_for_each(&mut put)?;
    }
    decoder.data.end()
}

impl Decoder<'_> {
    fn on_edge(&mut self, code: u8) -> Option<[u32; 3]> {
        let [a, b] = self.edges.get(code >> 4)?;
        let c = match code & 15 {
            0 => self.unused(),
            age @ ..13 => self.vertices.get(age)?,
            // One less than the last, or one more.
            13 => self.step(1),
            14 => self.step(2),
            _ => self.written()?,
        };
        if !(1..13).contains(&(code & 15)) {
            self.vertices.push(c);
        }
        [[c, b], [a, c]].into_iter().for_each(|edge| self.edges.push(edge));
        Some([a, b, c])
    }

    fn apart(&mut self, code: u8) -> Option<[u32; 3]> {
        let others = if code < 14 { self.table[usize::from(code)] } else { self.data.byte()? };
        if code >= 14 && others == 0 {
            self.next = 0;
        }
        let sources = [if code == 15 { 15 } else { 0 }, others >> 4, others & 15];
        let mut corner = |source| match source {
            0 => Some(self.unused()),
            15 => self.written(),
            _ => self.vertices.get(source - 1),
        };
        let [a, b, c] = [corner(sources[0])?, corner(sources[1])?, corner(sources[2])?];
        let fresh = [a, b, c].into_iter().zip(sources).filter(|(_, source)| matches!(source, 0 | 15));
        fresh.for_each(|(vertex, _)| self.vertices.push(vertex));
        [[b, a], [c, b], [a, c]].into_iter().for_each(|edge| self.edges.push(edge));
        Some([a, b, c])
    }

    fn unused(&mut self) -> u32 {
        let index = self.next;
        self.next = index.wrapping_add(1);
        index
    }

    fn written(&mut self) -> Option<u32> {
        self.data.varint().map(|zigzag| self.step(zigzag))
    }

    fn step(&mut self, zigzag: u32) -> u32 {
        self.last = advanced(self.last, zigzag);
        self.last
    }
}

/// Gives `put` `count` indices, each of which is a step from one of two earlier ones.
pub(super) fn sequence(stream: &[u8], count: usize, mut put: impl FnMut(u32) -> Option<()>) -> Option<()> {
    let (mut data, mut lasts) = (Stream(stream.strip_prefix(&[0xD1])?), [0; 2]);
    data.tail(4)?;
    for _ in 0..count {
        let code = data.varint()?;
        let last = &mut lasts[code as usize & 1];
        *last = advanced(*last, code >> 1);
        put(*last)?;
    }
    data.end()
}
