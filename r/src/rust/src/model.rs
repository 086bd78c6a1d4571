//! A model, as the raw vector of its file.
//!
//! So `saveRDS` stores it in the format that every release reads. Writing a file costs as much as a wide fit, so the
//! vector is lazy, and holds the model itself until something asks for its bytes.

use std::cell::OnceCell;

use coca_bindings::Model;
use savvy::altrep::{AltRaw, register_altraw_class};
use savvy::ffi::DllInfo;
use savvy::{IntoExtPtrSexp, RawSexp, Result, Sexp};

struct File {
    model: Model,
    json: OnceCell<String>,
}

impl File {
    fn bytes(&self) -> &[u8] {
        self.json.get_or_init(|| self.model.to_json()).as_bytes()
    }
}

impl IntoExtPtrSexp for File {}

impl AltRaw for File {
    const CLASS_NAME: &'static str = "coca_model";
    const PACKAGE_NAME: &'static str = "cocar";

    fn length(&mut self) -> usize {
        self.bytes().len()
    }

    fn elt(&mut self, index: usize) -> u8 {
        self.bytes().get(index).copied().unwrap_or_default()
    }
}

pub fn register(dll: *mut DllInfo) {
    // It only complains of a class that is there already, as when the package is loaded again, and has replaced that.
    let _ = register_altraw_class::<File>(dll);
}

pub fn to_r(model: Model) -> Result<Sexp> {
    File {
        model,
        json: OnceCell::new(),
    }
    .into_altrep()
}

pub fn from_r(raw: &RawSexp) -> Result<Model> {
    match File::try_from_altrep_ref(raw) {
        Ok(file) => Ok(file.model.clone()),
        Err(_) => Ok(Model::from_json(&String::from_utf8_lossy(raw.as_slice()))?),
    }
}
