//! The reader that uses public Node-API only.
//!
//! A call per property would cost many times the comparison. So `lib/reader/portable/session.js`
//! gives every value a number, and writes whole objects onto a tape. Most objects never get there,
//! as the JavaScript walk finds them the same.

mod contents;
mod never;
pub(super) mod session;
pub(super) mod token;
pub(super) mod view;

use std::cell::{Cell, OnceCell};

use send_wrapper::SendWrapper;

use super::session::Request;
use super::{Decoded, Host, Id, JsReader, ReadError, Reader};
use crate::node_api::{Js, MAX_ARGUMENTS, Outcome, Type};
use crate::protocol::{Code, Item, SessionItem, Sort};
use contents::Contents;
use session::{TokenSession, Workspace};
use token::Token;
use view::{Snapshots, TokenView};

/// One cell of a tape: two doubles, as bytes.
type TapeCell = [[u8; 8]; 2];

#[inline(always)]
fn token_in(cell: TapeCell, doubles: &mut Vec<f64>) -> Token {
    let [sort, payload] = cell.map(f64::from_ne_bytes);
    match Sort::from_code(sort as usize).expect("a known sort") {
        Sort::Double => Token::number(payload, doubles),
        sort => Token::new(sort, payload as u32),
    }
}

pub struct PortableReader<'s> {
    host: Host<'s>,
    encode: Js<'s>,
    describe: Js<'s>,
    read: Js<'s>,
    walk: Js<'s>,
    values: SendWrapper<Contents<'s>>,
    snapshots: Snapshots,
    workspace: Workspace,
}

impl<'s> PortableReader<'s> {
    pub fn new(inputs: &[Js<'s>], host: Host<'s>) -> Outcome<Self> {
        let session = host.call(Item::OpenSession, &[])?;
        let mut reader = Self {
            host,
            encode: session.at(SessionItem::Encode as u32)?,
            describe: session.at(SessionItem::Describe as u32)?,
            read: session.at(SessionItem::Read as u32)?,
            walk: session.at(SessionItem::Walk as u32)?,
            values: SendWrapper::new(Contents {
                array: session.at(SessionItem::Values as u32)?,
                copies: Vec::new(),
                has_failed: Cell::new(false),
            }),
            snapshots: Snapshots::default(),
            workspace: Workspace::default(),
        };
        reader.workspace.roots = reader.tokens_from(reader.encode, inputs)?;
        reader.snapshots.ignored_keys = reader.tokens_in(host.item(Item::IgnoredKeys)?)?;
        let open_objects = host.item(Item::OpenObjects)?;
        if open_objects.type_of()? != Type::Null {
            reader.snapshots.open_objects = Some(reader.tokens_in(open_objects)?);
        }
        Ok(reader)
    }

    /// The elements of one of the host's arrays.
    fn tokens_in(&mut self, array: Js<'s>) -> Outcome<Vec<Token>> {
        let mut tokens = Vec::new();
        for values in array.items()?.chunks(MAX_ARGUMENTS) {
            tokens.extend(self.tokens_from(self.encode, values)?);
        }
        Ok(tokens)
    }

    /// Calls a function that returns a list of values.
    fn tokens_from(&mut self, function: Js<'s>, arguments: &[Js<'s>]) -> Outcome<Vec<Token>> {
        let mut tokens = Vec::new();
        self.read_tape(function.call(self.host.array(), arguments)?, |reader, _, cells| {
            tokens.extend(cells.iter().map(|&cell| token_in(cell, &mut reader.snapshots.doubles)));
        })?;
        Ok(tokens)
    }

    /// Visits each record of a tape with its id, if it has one; see `lib/reader/portable/tape.js`.
    /// `visit` must run no JavaScript.
    fn read_tape(
        &mut self,
        tape: Js,
        mut visit: impl FnMut(&mut Self, Option<Id>, &[TapeCell]),
    ) -> Outcome<()> {
        // SAFETY: this handle keeps the tape alive, and no JavaScript runs in this function.
        let (doubles, _) = unsafe { tape.bytes() }?.as_chunks::<8>();
        let cells: &[TapeCell] = doubles.as_chunks().0;
        let [end, ids] = cells[0].map(|half| f64::from_ne_bytes(half) as usize);
        self.values.copies.resize_with(ids, OnceCell::new);
        let mut cells = &cells[1..end];
        while let Some((header, rest)) = cells.split_first() {
            let [count, id] = header.map(f64::from_ne_bytes);
            let record;
            (record, cells) = rest.split_at(count as usize);
            visit(self, (id >= 0.0).then_some(id as Id), record);
        }
        Ok(())
    }

    fn describe(&mut self, objects: &[Id]) -> Outcome<()> {
        let mut handles = [self.host.array(); 2];
        for (handle, &object) in handles.iter_mut().zip(objects) {
            *handle = self.host.api().number(object.into())?;
        }
        self.read_tape(
            self.describe.call(self.host.array(), &handles[..objects.len()])?,
            |reader, id, cells| {
                let Some(id) = id else { return };
                let snapshots = &mut reader.snapshots;
                let start = snapshots.words.len();
                snapshots
                    .words
                    .extend(cells.iter().map(|&cell| token_in(cell, &mut snapshots.doubles)));
                snapshots.file(id, start);
            },
        )
    }

    fn ask_js_walk(&mut self) -> Outcome<()> {
        let question = &self.workspace.requests.question;
        let numbers =
            question.numbers().into_iter().chain(question.objects.iter().map(|&id| id.into()));
        let arguments: Outcome<Vec<_>> =
            numbers.map(|number| self.host.api().number(number)).collect();
        self.snapshots.answer = self.tokens_from(self.walk, &arguments?)?;
        Ok(())
    }

    fn to_js(&self, token: Token) -> Outcome<Js<'s>> {
        let api = self.host.api();
        match token.decode(&self.snapshots.doubles) {
            Decoded::Undefined | Decoded::Unread | Decoded::Absent => api.undefined(),
            Decoded::Null => api.null(),
            Decoded::Boolean(flag) => api.boolean(flag),
            Decoded::Number(number) => api.number(number),
            _ => self.values.array.at(token.payload),
        }
    }

    fn read_property(&mut self, owner: Id, position: u32) -> Outcome<()> {
        let snapshot = self.snapshots.range(owner).expect("an unread property has a snapshot");
        let position = snapshot.start + position as usize;
        let key = self.to_js(self.snapshots.words[position - 1])?;
        let owner = self.host.api().number(owner.into())?;
        self.snapshots.words[position] = self.tokens_from(self.read, &[owner, key])?[0];
        Ok(())
    }
}

impl<'s> Reader for PortableReader<'s> {
    type Session<'h>
        = TokenSession<'h, TokenView<'h, 's>>
    where
        Self: 'h;
    type Error = ReadError;

    fn session(&mut self) -> Self::Session<'_> {
        let Self { snapshots, values, workspace, .. } = self;
        TokenSession { view: TokenView { snapshots, contents: values }, snapshots, workspace }
    }

    fn fetch(&mut self) -> Result<(), ReadError> {
        self.check()?;
        // The engine requests at most two snapshots at a time, those of one pair.
        let (mut objects, mut count) = ([0; 2], 0);
        while let Some(request) = self.workspace.requests.open.pop_front() {
            match request {
                Request::Snapshot(object) => {
                    objects[count] = object;
                    count += 1;
                }
                Request::Read(owner, position) => self.read_property(owner, position)?,
                Request::Walk => self.ask_js_walk()?,
                Request::Judge(a, b) => {
                    let pair = [self.values.array.at(a)?, self.values.array.at(b)?];
                    self.workspace.requests.judgements.insert((a, b), self.host.judge(pair)?);
                }
                Request::Flatten(_) => unreachable!("this reader has no string in pieces"),
            }
        }
        if count > 0 {
            self.describe(&objects[..count])?;
        }
        Ok(())
    }
}

impl<'s> JsReader<'s> for PortableReader<'s> {
    fn check(&self) -> Result<(), ReadError> {
        if self.values.has_failed.get() { Err(ReadError::Thrown) } else { Ok(()) }
    }

    fn redeem_all(&mut self) -> Outcome<Vec<Js<'s>>> {
        self.workspace.retained.iter().map(|&token| self.to_js(token)).collect()
    }
}
