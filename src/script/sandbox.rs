//! One script at work: it reaches no file or process, obeys the budget, and its errors point at its lines.

use std::io::Write;
use std::sync::{Arc, LazyLock};

use rhai::packages::{Package, StandardPackage};
use rhai::{AST, CallFnOptions, Dynamic, Engine, EvalAltResult, FuncArgs, Module, Position, Scope};

use super::PATH;
use super::stack::{self, MAX_CALL_LEVELS, StackGuard};
use crate::search::{Assembly, Budget, Context, Halt, Puzzle, effort, prices};
use crate::source::{Source, harmless};

/// What a function that a script calls gives back.
pub(super) type Answer<T> = Result<T, Box<EvalAltResult>>;

/// Built when the first script is loaded.
static STANDARD: LazyLock<Arc<Module>> = LazyLock::new(|| StandardPackage::new().as_shared_module());

/// Carries a [`Halt`] out through the script, which cannot catch it.
#[expect(clippy::unnecessary_box_returns, reason = "Rhai's errors are boxed")]
pub(super) fn halted(halt: Halt) -> Box<EvalAltResult> {
    match halt {
        Halt::Failed(message) => message.into(),
        _ => EvalAltResult::ErrorTerminated(Dynamic::from(halt), Position::NONE).into(),
    }
}

/// The language and its standard library, within `budget`.
pub(super) fn engine(budget: &Budget) -> Engine {
    let mut engine = Engine::new_raw();
    // One operation can double a value, so each is held to a small share. The solver watches their sum.
    let value_bytes = (budget.available() / 32).max(1 << 16);
    let say = |text: &str| _ = writeln!(std::io::stderr(), "{}", harmless(text));
    engine
        .register_global_module(STANDARD.clone())
        .on_print(say)
        .on_debug(move |text, _, _| say(text))
        .set_max_string_size(value_bytes)
        .set_max_array_size(value_bytes / 64)
        .set_max_map_size(value_bytes / 128)
        .set_max_call_levels(MAX_CALL_LEVELS)
        .set_max_expr_depths(128, 128)
        .set_fail_on_invalid_map_property(true)
        .disable_symbol("eval")
        .register_fn("to_json", stack::to_json)
        .register_fn("sleep", |_: i64| Answer::<()>::Err("a script may not sleep".into()))
        .register_fn("sleep", |_: f64| Answer::<()>::Err("a script may not sleep".into()));
    engine
}

/// Makes variables visible everywhere in a script.
fn publish(engine: &mut Engine, variables: &[(String, Dynamic)]) {
    let mut module = Module::new();
    for (name, value) in variables {
        module.set_var(name, value.clone());
    }
    engine.register_global_module(module.into());
}

/// The function that a script must define.
pub(super) struct Signature {
    pub(super) name: &'static str,
    pub(super) parameters: &'static [&'static str],
    /// How many more it may take.
    pub(super) optional: usize,
}

pub(super) struct Script {
    engine: Engine,
    source: Source,
    ast: AST,
    function: &'static str,
    scope: Scope<'static>,
    budget: Budget,
    stack: Arc<StackGuard>,
    globals: Vec<(String, Dynamic)>,
}

impl Script {
    /// Reads a script and runs its top level. A broken one ends the whole search, not one member of it.
    pub(super) fn load<P: Puzzle>(
        context: &Context<'_, P>,
        Signature { name, parameters, optional }: Signature,
        mut engine: Engine,
        given: Vec<(String, Dynamic)>,
    ) -> Result<Self, Halt> {
        let (path, budget) = (context.options().text(&PATH), context.budget());
        let fail = |message: String| {
            budget.fail(message);
            Halt::Stopped
        };
        if path.is_empty() {
            return Err(fail("`script` needs a file, as in { script = \"mine.rhai\" }".to_owned()));
        }
        let given_text = Assembly::<P>::of(context.run()).scripts.get(&path);
        let source = given_text.map_or_else(|| Source::open(&path), |text| Ok(Source::new(&path, text)));
        let source = source.map_err(|error| fail(error.to_string()))?;
        publish(&mut engine, &[("INFINITY".to_owned(), f64::INFINITY.into())]);
        let ast = engine.compile(source.text()).map_err(|error| fail(locate(&source, error.1, error.0)))?;
        let (polled, stack) = (budget.clone(), Arc::<StackGuard>::default());
        let guard = stack.clone();
        engine.on_progress(move |_| {
            effort::spend(prices::SCRIPT_OPERATION);
            polled.check().and_then(|()| guard.check()).err().map(Dynamic::from)
        });
        let (scope, globals) = (Scope::new(), Vec::new());
        let mut script =
            Self { engine, source, ast, function: name, scope, budget: budget.clone(), stack, globals };
        if !script.ast.iter_functions().any(|defined| {
            defined.name == name
                && (parameters.len()..=parameters.len() + optional).contains(&defined.params.len())
        }) {
            return Err(fail(
                script.about_function(&format!(
                    "the script must define `fn {name}({})`",
                    parameters.join(", ")
                )),
            ));
        }
        script.add_globals(given);
        script.stack.enter();
        let mut top_level = Scope::new();
        if let Err(error) = script.engine.run_ast_with_scope(&mut top_level, &script.ast) {
            script.report(*error);
        }
        budget.check()?;
        script.add_globals(top_level.into_iter().map(|(name, value, _)| (name, value)));
        Ok(script)
    }

    /// Whether its function is defined with so many parameters.
    pub(super) fn takes(&self, count: usize) -> bool {
        self.ast
            .iter_functions()
            .any(|defined| defined.name == self.function && defined.params.len() == count)
    }

    /// Arrays and maps are shared, so that a use copies nothing.
    fn add_globals(&mut self, variables: impl IntoIterator<Item = (String, Dynamic)>) {
        let share =
            |value: Dynamic| if value.is_array() || value.is_map() { value.into_shared() } else { value };
        let added: Vec<_> = variables.into_iter().map(|(name, value)| (name, share(value))).collect();
        publish(&mut self.engine, &added);
        // Of two with one name, the later is found first.
        self.globals.splice(..0, added.into_iter().rev());
        self.stack.watch(&mut self.engine, &self.globals);
    }

    /// Calls the script's function. `None` means that the search is over, by its fault or not.
    pub(super) fn call(&mut self, arguments: impl FuncArgs) -> Option<Dynamic> {
        self.stack.enter();
        let options = CallFnOptions::new().eval_ast(false);
        let answer =
            self.engine.call_fn_with_options(options, &mut self.scope, &self.ast, self.function, arguments);
        answer.map_err(|error| self.report(*error)).ok()
    }

    /// Ends the search, because the function gave `value` where it must give what is `expected`.
    pub(super) fn refuse(&self, value: &Dynamic, expected: &str) {
        let value = match value.type_name() {
            "()" => "nothing".to_owned(),
            "i64" | "f64" => value.to_string(),
            other => format!("a value of type {}", self.engine.map_type_name(other)),
        };
        self.budget.fail(
            self.about_function(&format!("`{}` returned {value}, but must return {expected}", self.function)),
        );
    }

    fn about_function(&self, cause: &str) -> String {
        let text = self.source.text();
        let is_definition = |&(at, _): &(usize, &str)| {
            let before = text[..at].rsplit('\n').next().unwrap_or_default();
            before.trim_end().ends_with("fn")
                && !before.contains("//")
                && text[at + self.function.len()..].trim_start().starts_with('(')
        };
        match text.match_indices(self.function).find(is_definition) {
            Some((at, _)) => self.source.error_at(at, cause).to_string(),
            None => self.source.error(cause).to_string(),
        }
    }

    fn report(&self, mut error: EvalAltResult) {
        let mut position = error.take_position();
        while let EvalAltResult::ErrorInFunctionCall(_, _, inner, _) = error {
            error = *inner;
            position = Some(error.take_position()).filter(|inner| !inner.is_none()).unwrap_or(position);
        }
        let cause = match error {
            EvalAltResult::ErrorTerminated(halt, _) => match halt.try_cast() {
                Some(Halt::Failed(cause)) => cause,
                Some(Halt::Memory) => return self.budget.stop(crate::search::Stop::Memory),
                _ => return,
            },
            EvalAltResult::ErrorDataTooLarge(what, _) => format!("{what} is too large for the memory limit"),
            EvalAltResult::ErrorRuntime(value, _) if value.is_string() => value.to_string(),
            other => other.to_string(),
        };
        self.budget.fail(if position.is_none() {
            self.about_function(&cause)
        } else {
            locate(&self.source, position, cause)
        });
    }
}

fn locate(source: &Source, position: Position, cause: impl std::fmt::Display) -> String {
    let Some(line) = position.line() else { return source.error(cause).to_string() };
    let start: usize = source.text().split_inclusive('\n').take(line - 1).map(str::len).sum();
    let before = source.text()[start..].chars().take(position.position().map_or(0, |column| column - 1));
    source.error_at(start + before.map(char::len_utf8).sum::<usize>(), cause).to_string()
}
