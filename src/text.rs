//! JavaScript strings as borrowed code units.

/// A string's UTF-16 code units. The same text may be stored with one or two bytes per unit.
#[derive(Clone, Copy, Debug)]
pub enum Text<'a> {
    Latin1(&'a [u8]),
    Utf16(&'a [u16]),
}

impl<'a> Text<'a> {
    #[inline(always)]
    pub fn len(self) -> usize {
        match self {
            Self::Latin1(units) => units.len(),
            Self::Utf16(units) => units.len(),
        }
    }

    #[inline(always)]
    pub fn unit(self, index: usize) -> u16 {
        match self {
            Self::Latin1(units) => units[index].into(),
            Self::Utf16(units) => units[index],
        }
    }

    pub fn units(self) -> impl DoubleEndedIterator<Item = u16> + ExactSizeIterator + 'a {
        (0..self.len()).map(move |index| self.unit(index))
    }

    pub fn slice(self, range: std::ops::Range<usize>) -> Option<Self> {
        match self {
            Self::Latin1(units) => units.get(range).map(Self::Latin1),
            Self::Utf16(units) => units.get(range).map(Self::Utf16),
        }
    }
}

impl<'a> From<&'a str> for Text<'a> {
    /// The string must be ASCII, since its UTF-8 bytes are read as Latin-1.
    fn from(ascii: &'a str) -> Self {
        Self::Latin1(ascii.as_bytes())
    }
}

impl PartialEq for Text<'_> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        match (*self, *other) {
            (Self::Latin1(a), Self::Latin1(b)) => same_bytes(a, b),
            (Self::Utf16(a), Self::Utf16(b)) => a == b,
            (Self::Latin1(narrow), Self::Utf16(wide))
            | (Self::Utf16(wide), Self::Latin1(narrow)) => same_across_widths(narrow, wide),
        }
    }
}

/// Slice equality. Most strings are so short that two overlapping loads beat a call to `memcmp`.
#[inline(always)]
pub fn same_bytes(a: &[u8], b: &[u8]) -> bool {
    a.len() == b.len()
        && match a.len() {
            8..=16 => same_ends::<_, 8>(a, b),
            17..=32 => same_ends::<_, 16>(a, b),
            4..8 => same_ends::<_, 4>(a, b),
            _ => a == b,
        }
}

fn same_across_widths(narrow: &[u8], wide: &[u16]) -> bool {
    // No exit inside a block, so that it compiles to vector instructions.
    let same_block = |(narrow, wide): (&[u8], &[u16])| {
        narrow.iter().zip(wide).fold(0, |bits, (&a, &b)| bits | (u16::from(a) ^ b)) == 0
    };
    narrow.len() == wide.len() && narrow.chunks(256).zip(wide.chunks(256)).all(same_block)
}

/// Equality of two slices of one length. Most are so short that overlapping loads beat a loop.
#[inline(always)]
pub fn same_words(a: &[u64], b: &[u64]) -> bool {
    if (1..=8).contains(&a.len()) { same_few_words(a, b) } else { a == b }
}

/// [`same_words`] for one to eight words, without a call. Returns false for any other length.
#[inline(always)]
pub fn same_few_words(a: &[u64], b: &[u64]) -> bool {
    let (len, b) = (a.len(), &b[..a.len()]);
    match len {
        2..=4 => same_ends::<_, 2>(a, b),
        1 => a[0] == b[0],
        5..=8 => same_ends::<_, 4>(a, b),
        _ => false,
    }
}

/// Compares the first and the last `N` items, which covers slices of `N` to `2 * N` items.
#[inline(always)]
fn same_ends<T: PartialEq, const N: usize>(a: &[T], b: &[T]) -> bool {
    a.first_chunk::<N>() == b.first_chunk() && a.last_chunk::<N>() == b.last_chunk()
}
