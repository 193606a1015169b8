//! Keeps a script from overflowing the stack, which would abort the whole process.
//!
//! Rhai limits the depth of calls and of expressions, but not their product, nor how deep values nest. It frees,
//! copies and prints a value by recursion, where nothing can stop it. So the stack is measured at each operation,
//! and the variables in use every few thousand: an operation nests a value by one level at most.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rhai::{Array, Dynamic, Engine, EvalAltResult, EvalContext, FnPtr, Map, Position};

use super::sandbox::Answer;
use crate::search::Halt;
use crate::search::schedule::STACK_BYTES;

pub(super) const MAX_CALL_LEVELS: usize = 64;
/// How deep arrays, maps and closures may lie within each other.
const MAX_NESTING: usize = 2000;
/// What calls and expressions may take of the stack. The rest is for the recursion on values.
const CALL_BYTES: usize = STACK_BYTES / 2;
/// The operations between two measures of the same variables: as many as they hold values, within these bounds.
/// Fewer slow a script with large arrays, and more let a value grow further past the limit unseen.
const LEAST_INTERVAL: usize = 2 << 10;
const MOST_INTERVAL: usize = 16 << 10;

/// Rhai asks for atomics, though only one thread at a time runs a script.
#[derive(Default)]
pub(super) struct StackGuard {
    /// The address of the stack where the script was entered.
    base: AtomicUsize,
    operations: AtomicUsize,
}

/// The count of operations at which some variables are measured next.
#[derive(Default)]
struct Due(AtomicUsize);

fn stack_address() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}

impl StackGuard {
    /// Call this before each entry into the script.
    pub(super) fn enter(&self) {
        self.base.store(stack_address(), Relaxed);
    }

    /// Call this at each operation.
    pub(super) fn check(&self) -> Result<(), Halt> {
        self.operations.store(self.operations.load(Relaxed).wrapping_add(1), Relaxed);
        if self.base.load(Relaxed).abs_diff(stack_address()) > CALL_BYTES {
            return Err(Halt::Failed("Stack overflow: calls and expressions nest too deep".to_owned()));
        }
        Ok(())
    }

    /// Has `engine` measure a function's variables as it uses one, and each of the `globals` as it is used.
    pub(super) fn watch(self: &Arc<Self>, engine: &mut Engine, globals: &[(String, Dynamic)]) {
        let guard = self.clone();
        let frames: Vec<_> = (0..=MAX_CALL_LEVELS).map(|_| Due::default()).collect();
        let containers = globals.iter().filter(|(_, value)| value.is_shared() || value.is_fnptr());
        let globals: Vec<_> =
            containers.map(|(name, value)| (name.clone(), value.clone(), Due::default())).collect();
        let on_use = move |name: &str, index: usize, context: EvalContext<'_, '_, '_, '_, '_, '_>| {
            let locals = || context.scope().iter_raw().map(|(_, _, value)| value).chain(context.this_ptr());
            guard.measure(&frames[context.call_level().min(MAX_CALL_LEVELS)], locals)?;
            // A local variable has an index. A global that is not being used may be locked by a caller.
            if index == 0
                && let Some((_, value, due)) = globals.iter().find(|(global, ..)| global == name)
            {
                guard.measure(due, || [value].into_iter())?;
            }
            Ok(None)
        };
        #[expect(deprecated, reason = "Rhai marks it so to say that it may change")]
        engine.on_var(on_use);
    }

    fn measure<'a, I: Iterator<Item = &'a Dynamic>>(
        &self,
        due: &Due,
        values: impl FnOnce() -> I,
    ) -> Answer<()> {
        let now = self.operations.load(Relaxed);
        if now >= due.0.load(Relaxed) {
            let mut walk = Walk::default();
            walk.highest(values(), 0)?;
            due.0.store(now.saturating_add(walk.values.clamp(LEAST_INTERVAL, MOST_INTERVAL)), Relaxed);
        }
        Ok(())
    }
}

/// Rhai's own `to_json` never returns from a closure that has captured itself.
pub(super) fn to_json(map: &mut Map) -> Answer<String> {
    let mut walk = Walk::default();
    walk.highest(map.values(), 0)?;
    if walk.has_cycle {
        Err("a value that holds itself has no JSON".into())
    } else {
        Ok(rhai::format_map_as_json(map))
    }
}

/// Finds the height of values: the most arrays, maps and closures on a path down from one.
#[derive(Default)]
struct Walk {
    /// Of each captured variable, by its address, since many closures can share one. `None` while it is walked.
    heights: HashMap<usize, Option<usize>>,
    values: usize,
    has_cycle: bool,
}

impl Walk {
    /// The greatest height of `values`, which lie `depth` levels down.
    fn highest<'a>(&mut self, mut values: impl Iterator<Item = &'a Dynamic>, depth: usize) -> Answer<usize> {
        let highest = if depth > MAX_NESTING {
            0
        } else {
            values.try_fold(0, |most, value| self.height(value, depth).map(|height| height.max(most)))?
        };
        if depth + highest > MAX_NESTING {
            let cause = format!("arrays, maps and closures nest more than {MAX_NESTING} deep");
            // The script cannot catch an error of this kind.
            return Err(
                EvalAltResult::ErrorTerminated(Dynamic::from(Halt::Failed(cause)), Position::NONE).into()
            );
        }
        Ok(highest)
    }

    fn height(&mut self, value: &Dynamic, depth: usize) -> Answer<usize> {
        self.values += 1;
        let below = if value.is_shared() {
            return value
                .read_lock::<Dynamic>()
                .map_or(Ok(0), |variable| self.shared_height(&variable, depth));
        } else if let Some(array) = value.read_lock::<Array>() {
            self.highest(array.iter(), depth + 1)
        } else if let Some(map) = value.read_lock::<Map>() {
            self.highest(map.values(), depth + 1)
        } else if let Some(closure) = value.read_lock::<FnPtr>() {
            self.highest(closure.iter_curry(), depth + 1)
        } else {
            return Ok(0);
        };
        Ok(below? + 1)
    }

    fn shared_height(&mut self, variable: &Dynamic, depth: usize) -> Answer<usize> {
        let address = std::ptr::from_ref(variable).addr();
        if let Some(known) = self.heights.get(&address) {
            self.has_cycle |= known.is_none();
            return Ok(known.unwrap_or(0));
        }
        self.heights.insert(address, None);
        let height = self.height(variable, depth)?;
        self.heights.insert(address, Some(height));
        Ok(height)
    }
}
