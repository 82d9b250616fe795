(* The conjecture Reflexivity of specs/cases/fsub.pl, over its exported Definitions.v. *)

From Coq Require Import List.
Require Import Definitions.

Lemma declared_types_have_bounds : forall G X,
  In (X, type_kind) (scope_of G) -> exists U, binds X (entry_below U) G.
Proof.
  intros G X ([Y [T|U]] & bound & [E|[]])%in_flat_map; inversion E; subst; eauto.
Qed.

Theorem reflexivity : Reflexivity.
Proof.
  intros G T _ scoped. remember (scope_of G) as s eqn:E. revert G E.
  induction scoped as [s X declared | | |s U T _ IHU _ IHT]; intros G ->.
  - destruct (declared_types_have_bounds G X declared) as [U bound]. exact (S_Refl G X U bound).
  - apply S_Top, lc_type_top.
  - apply S_Arrow; auto.
  - (* Under the binder, the hypothesis holds for every name, in the longer context. *)
    apply S_All with (L := nil); auto.
Qed.
