(* Written by dotlog, for the Definitions.v in src/extensions/paths of amaurremi/dot-calculus. *)

Require Import Definitions.
Require Coq.Lists.List Coq.Arith.PeanoNat.
Local Open Scope list_scope.

Module Replay.
(* The rules of the development, in a form that Coq checks by computing. *)
Definition bindings := list (var * typ).
Definition holds (B : bindings) (G : ctx) := List.Forall (fun b => binds (fst b) (snd b) G) B.
Definition Typ B t T := forall G, holds B G -> ty_trm G t T.
Definition Sub B S T := forall G, holds B G -> subtyp G S T.
Definition names := nat -> var.
Definition push (z : var) (e : names) : names := fun n => match n with O => z | S m => e m end.
Definition up (k : nat) (e : names) : names := fun n => e (Nat.add k n).
Definition nobody : names := fun _ => var_gen \{}.
Lemma holds_push B G z T : holds B G -> z # G -> holds (cons (z, T) B) (G & z ~ T).
Proof.
  intros H F. constructor. apply binds_push_eq. revert H. apply List.Forall_impl. intros b Hb.
  apply binds_push_neq. exact Hb. intro E. rewrite E in Hb. exact (binds_fresh_inv Hb F).
Qed.
Fixpoint context (B : bindings) : ctx :=
  match B with nil => empty | cons (x, T) B => context B & x ~ T end.
Lemma holds_context B : List.NoDup (List.rev (List.map fst B)) -> holds B (context B).
Proof.
  intro H. apply List.NoDup_rev in H. rewrite List.rev_involutive in H.
  induction B as [|[x T] B IH]. constructor.
  inversion H as [|? ? Out Rest]; subst. apply holds_push. exact (IH Rest).
  clear - Out. induction B as [|[y U] B IH]; simpl in *. rewrite dom_empty. apply notin_empty.
  rewrite dom_push. apply notin_union. split. apply notin_singleton. auto. auto.
Qed.
Definition all_labels As fs := List.app (List.map label_typ As) (List.map label_trm fs).
Lemma labels_differ As fs : List.NoDup As -> List.NoDup fs -> List.NoDup (all_labels As fs).
Proof.
  intros HA Hf. unfold all_labels. induction HA as [|A As Out HA IH]; simpl.
  - induction Hf as [|f fs Out Hf IH]; simpl; constructor; auto.
    rewrite List.in_map_iff. intros [g [E I]]. inversion E; subst; auto.
  - constructor; auto. rewrite List.in_app_iff, !List.in_map_iff.
    intros [[B [E I]]|[g [E I]]]; inversion E; subst; auto.
Qed.
Fixpoint distinct (ns : list nat) : bool :=
  match ns with nil => true | cons n ns => if List.existsb (Nat.eqb n) ns then false else distinct ns end.
Lemma picked (all : list label) (H : List.NoDup all) ns : forall ls, distinct ns = true ->
  List.map (List.nth_error all) ns = List.map Some ls -> List.NoDup ls.
Proof.
  induction ns as [|n ns IH]; intros [|l ls] D E; try discriminate; constructor; simpl in *;
    injection E as En Es; destruct (List.existsb (Nat.eqb n) ns) eqn:X; try discriminate; auto.
  intro I. apply (List.in_map Some) in I. rewrite <- Es in I. apply List.in_map_iff in I.
  destruct I as [m [Em Im]]. assert (n = m) as Same.
  { apply (proj1 (List.NoDup_nth_error all) H). apply List.nth_error_Some. congruence. congruence. }
  subst m. assert (List.existsb (Nat.eqb n) ns = true); [|congruence].
  apply List.existsb_exists. exists n. split. exact Im. apply PeanoNat.Nat.eqb_refl.
Qed.
Fixpoint labels_of (ds : defs) : list label :=
  match ds with defs_nil => nil | defs_cons ds d => cons (label_of_def d) (labels_of ds) end.
Lemma hasnt ds l : ~ List.In l (labels_of ds) -> defs_hasnt ds l.
Proof.
  unfold defs_hasnt. induction ds; simpl; intro H. reflexivity.
  case_if. exfalso. auto. auto.
Qed.
Lemma decided (A : Type) k i (a b : A) : (If k = i then a else b) = (if Nat.eqb k i then a else b).
Proof. destruct (PeanoNat.Nat.eqb_spec k i); case_if; congruence. Qed.
Ltac by_rule rule := repeat intro; eapply rule; eauto.
Ltac under_binder := intros; eauto using holds_push.
Lemma r_and2 B T U : Sub B (typ_and T U) U. Proof. by_rule subtyp_and12. Qed.
Lemma r_sub B t T U : Typ B t T -> Sub B T U -> Typ B t U. Proof. by_rule ty_sub. Qed.
Lemma found n B x T G : List.nth_error B n = Some (x, T) -> holds B G -> binds x T G.
Proof. intros E H. exact (proj1 (List.Forall_forall _ _) H _ (List.nth_error_In _ _ E)). Qed.
Definition o_path k u p := match p, u with
  | p_sel (avar_b i) bs, p_sel y cs => if Nat.eqb k i then p_sel y (List.app bs cs) else p | _, _ => p end.
Fixpoint o_typ k u T := match T with
  | typ_rcd D => typ_rcd (o_dec k u D) | typ_and T U => typ_and (o_typ k u T) (o_typ k u U)
  | typ_path p A => typ_path (o_path k u p) A | typ_bnd T => typ_bnd (o_typ (S k) u T)
  | typ_all T U => typ_all (o_typ k u T) (o_typ (S k) u U) | typ_sngl p => typ_sngl (o_path k u p)
  | _ => T end
with o_dec k u D := match D with
  | dec_typ A T U => dec_typ A (o_typ k u T) (o_typ k u U) | dec_trm a T => dec_trm a (o_typ k u T) end.
Fixpoint o_trm k u t := match t with
  | trm_val v => trm_val (o_val k u v) | trm_path p => trm_path (o_path k u p)
  | trm_app p q => trm_app (o_path k u p) (o_path k u q)
  | trm_let t b => trm_let (o_trm k u t) (o_trm (S k) u b) end
with o_val k u v := match v with
  | val_new T ds => val_new (o_typ (S k) u T) (o_defs (S k) u ds)
  | val_lambda T t => val_lambda (o_typ k u T) (o_trm (S k) u t) end
with o_def k u d := match d with
  | def_typ A T => def_typ A (o_typ k u T) | def_trm a r => def_trm a (o_rhs k u r) end
with o_defs k u ds := match ds with
  | defs_nil => defs_nil | defs_cons ds d => defs_cons (o_defs k u ds) (o_def k u d) end
with o_rhs k u r := match r with defp p => defp (o_path k u p) | defv v => defv (o_val k u v) end.
Lemma e_path k z p : open_rec_path k z p = o_path k (pvar z) p.
Proof.
  destruct p as [[i|x] bs]; simpl; [|reflexivity]. rewrite decided, List.app_nil_r.
  destruct (Nat.eqb k i); reflexivity.
Qed.
Lemma p_path k u p : open_rec_path_p k u p = o_path k u p.
Proof. destruct p as [[i|x] bs], u; simpl. apply decided. reflexivity. Qed.
Lemma e_typ T k z : open_rec_typ k z T = o_typ k (pvar z) T
with e_dec D k z : open_rec_dec k z D = o_dec k (pvar z) D.
Proof. - destruct T; simpl; f_equal; auto using e_path. - destruct D; simpl; f_equal; auto. Qed.
Lemma p_typ T k u : open_rec_typ_p k u T = o_typ k u T
with p_dec D k u : open_rec_dec_p k u D = o_dec k u D.
Proof. - destruct T; simpl; f_equal; auto using p_path. - destruct D; simpl; f_equal; auto. Qed.
Lemma e_trm t k z : open_rec_trm k z t = o_trm k (pvar z) t
with e_val v k z : open_rec_val k z v = o_val k (pvar z) v
with e_def d k z : open_rec_def k z d = o_def k (pvar z) d
with e_defs ds k z : open_rec_defs k z ds = o_defs k (pvar z) ds
with e_rhs r k z : open_rec_defrhs k z r = o_rhs k (pvar z) r.
Proof.
  - destruct t; simpl; f_equal; auto using e_path.
  - destruct v; simpl; f_equal; auto using e_typ, e_path.
  - destruct d; simpl; f_equal; auto using e_typ.
  - destruct ds; simpl; f_equal; auto.
  - destruct r; simpl; f_equal; auto using e_path.
Qed.
Lemma p_trm t k u : open_rec_trm_p k u t = o_trm k u t
with p_val v k u : open_rec_val_p k u v = o_val k u v
with p_def d k u : open_rec_def_p k u d = o_def k u d
with p_defs ds k u : open_rec_defs_p k u ds = o_defs k u ds
with p_rhs r k u : open_rec_defrhs_p k u r = o_rhs k u r.
Proof.
  - destruct t; simpl; f_equal; auto using p_path.
  - destruct v; simpl; f_equal; auto using p_typ, p_path.
  - destruct d; simpl; f_equal; auto using p_typ.
  - destruct ds; simpl; f_equal; auto.
  - destruct r; simpl; f_equal; auto using p_path.
Qed.
Ltac computing := intros; unfold open_typ, open_trm, open_defs, open_typ_p, open_defs_p;
  rewrite ?e_typ, ?e_trm, ?e_defs, ?p_typ, ?p_defs.
Definition Def B x bs d D := forall G, holds B G -> ty_def x bs G d D.
Definition Defs B x bs ds T := List.NoDup (labels_of ds) -> forall G, holds B G -> ty_defs x bs G ds T.
Local Notation v := trm_path.
Local Notation at_ z := (o_typ 0 (pvar z)).
Lemma r_var B n x T : List.nth_error B n = Some (x, T) -> Typ B (tvar x) T.
Proof. intros E G H. apply ty_var. exact (found n B x T G E H). Qed.
Lemma r_all_i B T t U : (forall z, Typ (cons (z, T) B) (o_trm 0 (pvar z) t) (at_ z U)) ->
  Typ B (trm_val (val_lambda T t)) (typ_all T U).
Proof. intros H G HG. apply ty_all_intro with (L := dom G). computing. apply H. under_binder. Qed.
Lemma r_fld_e B p a T : Typ B (v p) (typ_rcd (dec_trm a T)) -> Typ B (v (sel_field p a)) T.
Proof. by_rule ty_new_elim. Qed.
Lemma r_rec_e B p T : Typ B (v p) (typ_bnd T) -> Typ B (v p) (o_typ 0 p T).
Proof. rewrite <- p_typ. by_rule ty_rec_elim. Qed.
Lemma r_sngl_trans B p q T : Typ B (v p) (typ_sngl q) -> Typ B (v q) T -> Typ B (v p) T.
Proof. by_rule ty_sngl. Qed.
Fixpoint plug (route : list bool) (T : typ) (r : path) : typ := match route, T with
  | nil, typ_path _ A => typ_path r A | nil, typ_sngl _ => typ_sngl r
  | cons _ w, typ_bnd T => typ_bnd (plug w T r)
  | cons _ w, typ_rcd (dec_trm a T) => typ_rcd (dec_trm a (plug w T r))
  | cons true w, typ_rcd (dec_typ A T U) => typ_rcd (dec_typ A (plug w T r) U)
  | cons false w, typ_rcd (dec_typ A T U) => typ_rcd (dec_typ A T (plug w U r))
  | cons true w, typ_and T U => typ_and (plug w T r) U | cons false w, typ_and T U => typ_and T (plug w U r)
  | cons true w, typ_all T U => typ_all (plug w T r) U | cons false w, typ_all T U => typ_all T (plug w U r)
  | _, _ => T end.
Lemma plugged route p q bs : forall T,
  repl_typ p q (plug route T (sel_fields p bs)) (plug route T (sel_fields q bs)) \/
  plug route T (sel_fields p bs) = plug route T (sel_fields q bs).
Proof.
  induction route as [|[|] w IH]; intros [| |[A T U|a T]|T U|r A|T|T U|r]; simpl; auto;
    try (left; constructor; fail);
    match goal with |- context [plug w ?X _] => destruct (IH X) as [R|E] end;
    solve [left; repeat constructor; exact R | right; rewrite E; reflexivity].
Qed.
Lemma r_sngl_qp B p q U route bs T : Typ B (v p) (typ_sngl q) -> Typ B (v q) U ->
  Sub B (plug route T (sel_fields q bs)) (plug route T (sel_fields p bs)).
Proof. destruct (plugged route q p bs T) as [R|E]. by_rule subtyp_sngl_qp. rewrite E. by_rule subtyp_refl. Qed.
Lemma r_def_typ B x bs A T : Def B x bs (def_typ A T) (dec_typ A T T). Proof. by_rule ty_def_typ. Qed.
Lemma r_def_all B x bs a T t U V : Typ B (trm_val (val_lambda T t)) (typ_all U V) ->
  Def B x bs (def_trm a (defv (val_lambda T t))) (dec_trm a (typ_all U V)).
Proof. by_rule ty_def_all. Qed.
Lemma r_def_path B x bs a q T : Typ B (v q) T -> Def B x bs (def_trm a (defp q)) (dec_trm a (typ_sngl q)).
Proof. by_rule ty_def_path. Qed.
Lemma r_one B x bs d D : Def B x bs d D -> Defs B x bs (defs_cons defs_nil d) (typ_rcd D).
Proof. by_rule ty_defs_one. Qed.
Lemma r_more B x bs ds T d D : Defs B x bs ds T -> Def B x bs d D ->
  Defs B x bs (defs_cons ds d) (typ_and T (typ_rcd D)).
Proof. intros Hs H N G HG. inversion N; subst. apply ty_defs_cons; auto using hasnt. Qed.
Lemma r_new B T ds : (forall z, List.NoDup (labels_of (o_defs 0 (pvar z) ds))) ->
  (forall z, Defs (cons (z, at_ z T) B) z nil (o_defs 0 (pvar z) ds) (at_ z T)) ->
  Typ B (trm_val (val_new T ds)) (typ_bnd T).
Proof. intros N H G HG. apply ty_new_intro with (L := dom G). computing. apply H; under_binder. Qed.
Lemma r_def_new B x bs a T ds (p := p_sel (avar_f x) (cons a bs)) : tight_bounds T ->
  List.NoDup (labels_of (o_defs 0 p ds)) -> Defs B x (cons a bs) (o_defs 0 p ds) (o_typ 0 p T) ->
  Def B x bs (def_trm a (defv (val_new T ds))) (dec_trm a (typ_bnd T)).
Proof. intros Tight N H G HG. eapply ty_def_new. reflexivity. exact Tight. computing. apply H; auto. Qed.


(* The steps, premises first. *)
Section Steps.
Context (l'B'0 l'Key'1 l'Leaf'2 : typ_label) (l'get'3 l'key'4 l'left'5 l'make'6 l'up'7 : trm_label) (types_differ : @List.NoDup typ_label (l'B'0 :: l'Key'1 :: l'Leaf'2 :: nil)) (fields_differ : @List.NoDup trm_label (l'get'3 :: l'key'4 :: l'left'5 :: l'make'6 :: l'up'7 :: nil)).
Definition differ := labels_differ _ _ types_differ fields_differ.
Definition t'0 : typ :=
  (typ_rcd {l'key'4 ⦂ (∀(⊤) ((p_sel (avar_b 1) nil) ↓ l'Key'1))}).
Definition g'1 (e : names) : bindings :=
  cons (e 0, (μ ((typ_rcd {l'Key'1 >: ⊥ <: ⊤}) ∧ t'0))) nil.
Definition g'2 (e : names) : bindings :=
  cons (e 0, (typ_rcd {l'get'3 ⦂ ((pvar (e 1)) ↓ l'Key'1)})) (g'1 (up 1 e)).
Definition g'3 (e : names) : bindings :=
  cons (e 0, ({{ (pvar (e 2)) }})) (g'2 (up 1 e)).
Definition t'4 (e : names) : typ :=
  (typ_rcd {l'B'0 >: ((pvar (e 0)) ↓ l'Leaf'2) <: ((pvar (e 0)) ↓ l'Leaf'2)}).
Definition t'5 (e : names) : typ :=
  ((typ_rcd {l'up'7 ⦂ ({{ (pvar (e 0)) }})}) ∧ (t'4 e)).
Definition t'6 (e : names) : typ :=
  ((typ_rcd {l'Leaf'2 >: ⊤ <: ⊤}) ∧ (typ_rcd {l'left'5 ⦂ (μ (t'5 e))})).
Definition t'7 (e : names) : typ :=
  (∀(((pvar (e 0)) ↓ l'Leaf'2)) ((pvar (e 0)) ↓ l'Leaf'2)).
Definition g'8 (e : names) : bindings :=
  cons (e 0, ((t'6 e) ∧ (typ_rcd {l'make'6 ⦂ (t'7 e)}))) (g'3 (up 1 e)).
Definition s'9 (e : names) : Def (g'8 e) (e 0) nil {l'Leaf'2 ⦂= ⊤} {l'Leaf'2 >: ⊤ <: ⊤} :=
  r_def_typ (g'8 e) (e 0) nil l'Leaf'2 ⊤.
Definition s'10 (e : names) : Typ (g'8 e) (trm_path (pvar (e 0))) ((t'6 e) ∧ (typ_rcd {l'make'6 ⦂ (t'7 e)})) :=
  r_var (g'8 e) 0 (e 0) ((t'6 e) ∧ (typ_rcd {l'make'6 ⦂ (t'7 e)})) eq_refl.
Definition s'11 (e : names) : Def (g'8 e) (e 0) (l'left'5 :: nil) {l'up'7 :=p (pvar (e 0))} {l'up'7 ⦂ ({{ (pvar (e 0)) }})} :=
  r_def_path (g'8 e) (e 0) (l'left'5 :: nil) l'up'7 (pvar (e 0)) ((t'6 e) ∧ (typ_rcd {l'make'6 ⦂ (t'7 e)})) (s'10 e).
Definition s'12 (e : names) : Def (g'8 e) (e 0) (l'left'5 :: nil) {l'B'0 ⦂= ((pvar (e 0)) ↓ l'Leaf'2)} {l'B'0 >: ((pvar (e 0)) ↓ l'Leaf'2) <: ((pvar (e 0)) ↓ l'Leaf'2)} :=
  r_def_typ (g'8 e) (e 0) (l'left'5 :: nil) l'B'0 ((pvar (e 0)) ↓ l'Leaf'2).
Definition t'13 (e : names) : defs :=
  (defs_cons (defs_cons defs_nil {l'up'7 :=p (pvar (e 0))}) {l'B'0 ⦂= ((pvar (e 0)) ↓ l'Leaf'2)}).
Definition s'14 (e : names) : Defs (g'8 e) (e 0) (l'left'5 :: nil) (t'13 e) (t'5 e) :=
  r_more (g'8 e) (e 0) (l'left'5 :: nil) (defs_cons defs_nil {l'up'7 :=p (pvar (e 0))}) (typ_rcd {l'up'7 ⦂ ({{ (pvar (e 0)) }})}) {l'B'0 ⦂= ((pvar (e 0)) ↓ l'Leaf'2)} {l'B'0 >: ((pvar (e 0)) ↓ l'Leaf'2) <: ((pvar (e 0)) ↓ l'Leaf'2)} (r_one _ _ _ _ _ (s'11 e)) (s'12 e).
Definition s'15 (e : names) : Def (g'8 e) (e 0) nil {l'left'5 :=v (ν((t'5 e)) (t'13 e))} {l'left'5 ⦂ (μ (t'5 e))} :=
  r_def_new (g'8 e) (e 0) nil l'left'5 (t'5 e) (t'13 e) ltac:(repeat split) (picked _ differ (0 :: 7 :: nil) (labels_of (o_defs 0 ((pvar (e 0))•l'left'5) (t'13 e))) eq_refl eq_refl) (s'14 e).
Definition t'16 (e : names) : defs :=
  (defs_cons (defs_cons defs_nil {l'Leaf'2 ⦂= ⊤}) {l'left'5 :=v (ν((t'5 e)) (t'13 e))}).
Definition s'17 (e : names) : Defs (g'8 e) (e 0) nil (t'16 e) (t'6 e) :=
  r_more (g'8 e) (e 0) nil (defs_cons defs_nil {l'Leaf'2 ⦂= ⊤}) (typ_rcd {l'Leaf'2 >: ⊤ <: ⊤}) {l'left'5 :=v (ν((t'5 e)) (t'13 e))} {l'left'5 ⦂ (μ (t'5 e))} (r_one _ _ _ _ _ (s'9 e)) (s'15 e).
Definition g'18 (e : names) : bindings :=
  cons (e 0, ((pvar (e 1)) ↓ l'Leaf'2)) (g'8 (up 1 e)).
Definition s'19 (e : names) : Typ (g'18 e) (trm_path (pvar (e 0))) ((pvar (e 1)) ↓ l'Leaf'2) :=
  r_var (g'18 e) 0 (e 0) ((pvar (e 1)) ↓ l'Leaf'2) eq_refl.
Definition t'20 (e : names) : trm :=
  (trm_val (λ(((pvar (e 0)) ↓ l'Leaf'2)) (trm_path (p_sel (avar_b 0) nil)))).
Definition s'21 (e : names) : Typ (g'8 e) (t'20 e) (t'7 e) :=
  r_all_i (g'8 e) ((pvar (e 0)) ↓ l'Leaf'2) (trm_path (p_sel (avar_b 0) nil)) ((pvar (e 0)) ↓ l'Leaf'2) (fun z => (s'19 (push z e))).
Definition s'22 (e : names) : Def (g'8 e) (e 0) nil {l'make'6 :=v (λ(((pvar (e 0)) ↓ l'Leaf'2)) (trm_path (p_sel (avar_b 0) nil)))} {l'make'6 ⦂ (t'7 e)} :=
  r_def_all (g'8 e) (e 0) nil l'make'6 ((pvar (e 0)) ↓ l'Leaf'2) (trm_path (p_sel (avar_b 0) nil)) ((pvar (e 0)) ↓ l'Leaf'2) ((pvar (e 0)) ↓ l'Leaf'2) (s'21 e).
Definition t'23 (e : names) : defs :=
  (defs_cons (t'16 e) {l'make'6 :=v (λ(((pvar (e 0)) ↓ l'Leaf'2)) (trm_path (p_sel (avar_b 0) nil)))}).
Definition s'24 (e : names) : Defs (g'8 e) (e 0) nil (t'23 e) ((t'6 e) ∧ (typ_rcd {l'make'6 ⦂ (t'7 e)})) :=
  r_more (g'8 e) (e 0) nil (t'16 e) (t'6 e) {l'make'6 :=v (λ(((pvar (e 0)) ↓ l'Leaf'2)) (trm_path (p_sel (avar_b 0) nil)))} {l'make'6 ⦂ (t'7 e)} (s'17 e) (s'22 e).
Definition t'25 : typ :=
  (typ_rcd {l'up'7 ⦂ ({{ (p_sel (avar_b 1) nil) }})}).
Definition t'26 : typ :=
  (typ_rcd {l'B'0 >: ((p_sel (avar_b 1) nil) ↓ l'Leaf'2) <: ((p_sel (avar_b 1) nil) ↓ l'Leaf'2)}).
Definition t'27 : typ :=
  ((typ_rcd {l'Leaf'2 >: ⊤ <: ⊤}) ∧ (typ_rcd {l'left'5 ⦂ (μ (t'25 ∧ t'26))})).
Definition t'28 : typ :=
  (∀(((p_sel (avar_b 0) nil) ↓ l'Leaf'2)) ((p_sel (avar_b 1) nil) ↓ l'Leaf'2)).
Definition t'29 : defs :=
  (defs_cons defs_nil {l'up'7 :=p (p_sel (avar_b 1) nil)}).
Definition t'30 : defs :=
  (defs_cons t'29 {l'B'0 ⦂= ((p_sel (avar_b 1) nil) ↓ l'Leaf'2)}).
Definition t'31 : defs :=
  (defs_cons (defs_cons defs_nil {l'Leaf'2 ⦂= ⊤}) {l'left'5 :=v (ν((t'25 ∧ t'26)) t'30)}).
Definition t'32 : defs :=
  (defs_cons t'31 {l'make'6 :=v (λ(((p_sel (avar_b 0) nil) ↓ l'Leaf'2)) (trm_path (p_sel (avar_b 0) nil)))}).
Definition t'33 : trm :=
  (trm_val (ν((t'27 ∧ (typ_rcd {l'make'6 ⦂ t'28}))) t'32)).
Definition s'34 (e : names) : Typ (g'3 e) t'33 (μ (t'27 ∧ (typ_rcd {l'make'6 ⦂ t'28}))) :=
  r_new (g'3 e) (t'27 ∧ (typ_rcd {l'make'6 ⦂ t'28})) t'32 (fun z => (picked _ differ (6 :: 5 :: 2 :: nil) (labels_of (o_defs 0 (pvar z) t'32)) eq_refl eq_refl)) (fun z => (s'24 (push z e))).
Definition whole'1 :=
  let _ := differ in fun e H => s'34 e _ (holds_context (g'3 e) H).
Definition g'36 (e : names) : bindings :=
  cons (e 0, (μ (t'27 ∧ (typ_rcd {l'make'6 ⦂ t'28})))) (g'3 (up 1 e)).
Definition s'37 (e : names) : Typ (g'36 e) (trm_path (pvar (e 2))) (typ_rcd {l'get'3 ⦂ ((pvar (e 3)) ↓ l'Key'1)}) :=
  r_var (g'36 e) 2 (e 2) (typ_rcd {l'get'3 ⦂ ((pvar (e 3)) ↓ l'Key'1)}) eq_refl.
Definition s'38 (e : names) : Typ (g'36 e) (trm_path ((pvar (e 2))•l'get'3)) ((pvar (e 3)) ↓ l'Key'1) :=
  r_fld_e (g'36 e) (pvar (e 2)) l'get'3 ((pvar (e 3)) ↓ l'Key'1) (s'37 e).
Definition s'39 (e : names) : Typ (g'36 e) (trm_path (pvar (e 1))) ({{ (pvar (e 3)) }}) :=
  r_var (g'36 e) 1 (e 1) ({{ (pvar (e 3)) }}) eq_refl.
Definition s'40 (e : names) : Typ (g'36 e) (trm_path (pvar (e 3))) (μ ((typ_rcd {l'Key'1 >: ⊥ <: ⊤}) ∧ t'0)) :=
  r_var (g'36 e) 3 (e 3) (μ ((typ_rcd {l'Key'1 >: ⊥ <: ⊤}) ∧ t'0)) eq_refl.
Definition s'41 (e : names) : Sub (g'36 e) ((pvar (e 3)) ↓ l'Key'1) ((pvar (e 1)) ↓ l'Key'1) :=
  r_sngl_qp (g'36 e) (pvar (e 1)) (pvar (e 3)) (μ ((typ_rcd {l'Key'1 >: ⊥ <: ⊤}) ∧ t'0)) nil nil ((pvar (e 3)) ↓ l'Key'1) (s'39 e) (s'40 e).
Definition s'42 (e : names) : Typ (g'36 e) (trm_path ((pvar (e 2))•l'get'3)) ((pvar (e 1)) ↓ l'Key'1) :=
  r_sub (g'36 e) (trm_path ((pvar (e 2))•l'get'3)) ((pvar (e 3)) ↓ l'Key'1) ((pvar (e 1)) ↓ l'Key'1) (s'38 e) (s'41 e).
Definition whole'2 :=
  let _ := differ in fun e H => s'42 e _ (holds_context (g'36 e) H).
Definition t'44 (e : names) : typ :=
  (typ_rcd {l'key'4 ⦂ (∀(⊤) ((pvar (e 0)) ↓ l'Key'1))}).
Definition s'45 (e : names) : Typ (g'36 e) (trm_path (pvar (e 3))) ((typ_rcd {l'Key'1 >: ⊥ <: ⊤}) ∧ (t'44 (up 3 e))) :=
  r_rec_e (g'36 e) (pvar (e 3)) ((typ_rcd {l'Key'1 >: ⊥ <: ⊤}) ∧ t'0) (s'40 e).
Definition s'46 (e : names) : Sub (g'36 e) ((typ_rcd {l'Key'1 >: ⊥ <: ⊤}) ∧ (t'44 (up 3 e))) (t'44 (up 3 e)) :=
  r_and2 (g'36 e) (typ_rcd {l'Key'1 >: ⊥ <: ⊤}) (t'44 (up 3 e)).
Definition s'47 (e : names) : Typ (g'36 e) (trm_path (pvar (e 3))) (t'44 (up 3 e)) :=
  r_sub (g'36 e) (trm_path (pvar (e 3))) ((typ_rcd {l'Key'1 >: ⊥ <: ⊤}) ∧ (t'44 (up 3 e))) (t'44 (up 3 e)) (s'45 e) (s'46 e).
Definition s'48 (e : names) : Typ (g'36 e) (trm_path (pvar (e 1))) (t'44 (up 3 e)) :=
  r_sngl_trans (g'36 e) (pvar (e 1)) (pvar (e 3)) (t'44 (up 3 e)) (s'39 e) (s'47 e).
Definition s'49 (e : names) : Typ (g'36 e) (trm_path ((pvar (e 1))•l'key'4)) (∀(⊤) ((pvar (e 3)) ↓ l'Key'1)) :=
  r_fld_e (g'36 e) (pvar (e 1)) l'key'4 (∀(⊤) ((pvar (e 3)) ↓ l'Key'1)) (s'48 e).
Definition whole'3 :=
  let _ := differ in fun e H => s'49 e _ (holds_context (g'36 e) H).
End Steps.
End Replay.

Definition Keys (Key : typ_label) (key : trm_label) : typ :=
  (μ ((typ_rcd {Key >: ⊥ <: ⊤}) ∧ (typ_rcd {key ⦂ (∀(⊤) ((p_sel (avar_b 1) Datatypes.nil) ↓ Key))}))).

Definition Box (get : trm_label) (E : typ) : typ :=
  (typ_rcd {get ⦂ E}).

Section Program.
Context (B Key Leaf : typ_label) (get key left make up : trm_label) (keys nil same tree : var)
  (types' : @List.NoDup typ_label (B :: Key :: Leaf :: Datatypes.nil))
  (fields' : @List.NoDup trm_label (get :: key :: left :: make :: up :: Datatypes.nil)).
Local Notation labelled' f' := (f' B Key Leaf get key left make up types' fields').
Definition context'0 : ctx := empty.
Definition variables'0 : list var := Datatypes.nil.
Let names'0 := Replay.nobody.

Definition context'1 := context'0 & keys ~ (Keys Key key).
Definition variables'1 := List.app variables'0 (keys :: Datatypes.nil).
Let names'1 := Replay.push keys names'0.

Definition context'2 := context'1 & nil ~ (Box get ((pvar keys) ↓ Key)).
Definition variables'2 := List.app variables'1 (nil :: Datatypes.nil).
Let names'2 := Replay.push nil names'1.

Definition context'3 := context'2 & same ~ ({{ (pvar keys) }}).
Definition variables'3 := List.app variables'2 (same :: Datatypes.nil).
Let names'3 := Replay.push same names'2.

Theorem tree_typed : List.NoDup variables'3 ->
  context'3
  ⊢ (trm_val (ν((((typ_rcd {Leaf >: ⊤ <: ⊤}) ∧ (typ_rcd {left ⦂ (μ ((typ_rcd {up ⦂ ({{ (p_sel (avar_b 1) Datatypes.nil) }})}) ∧ (typ_rcd {B >: ((p_sel (avar_b 1) Datatypes.nil) ↓ Leaf) <: ((p_sel (avar_b 1) Datatypes.nil) ↓ Leaf)})))})) ∧ (typ_rcd {make ⦂ (∀(((p_sel (avar_b 0) Datatypes.nil) ↓ Leaf)) ((p_sel (avar_b 1) Datatypes.nil) ↓ Leaf))}))) (defs_cons (defs_cons (defs_cons defs_nil {Leaf ⦂= ⊤}) {left :=v (ν(((typ_rcd {up ⦂ ({{ (p_sel (avar_b 1) Datatypes.nil) }})}) ∧ (typ_rcd {B >: ((p_sel (avar_b 1) Datatypes.nil) ↓ Leaf) <: ((p_sel (avar_b 1) Datatypes.nil) ↓ Leaf)}))) (defs_cons (defs_cons defs_nil {up :=p (p_sel (avar_b 1) Datatypes.nil)}) {B ⦂= ((p_sel (avar_b 1) Datatypes.nil) ↓ Leaf)}))}) {make :=v (λ(((p_sel (avar_b 0) Datatypes.nil) ↓ Leaf)) (trm_path (p_sel (avar_b 0) Datatypes.nil)))})))
  : (μ (((typ_rcd {Leaf >: ⊤ <: ⊤}) ∧ (typ_rcd {left ⦂ (μ ((typ_rcd {up ⦂ ({{ (p_sel (avar_b 1) Datatypes.nil) }})}) ∧ (typ_rcd {B >: ((p_sel (avar_b 1) Datatypes.nil) ↓ Leaf) <: ((p_sel (avar_b 1) Datatypes.nil) ↓ Leaf)})))})) ∧ (typ_rcd {make ⦂ (∀(((p_sel (avar_b 0) Datatypes.nil) ↓ Leaf)) ((p_sel (avar_b 1) Datatypes.nil) ↓ Leaf))}))).
Proof. exact (labelled' Replay.whole'1 names'3). Qed.

Definition context'4 := context'3 & tree ~ (μ (((typ_rcd {Leaf >: ⊤ <: ⊤}) ∧ (typ_rcd {left ⦂ (μ ((typ_rcd {up ⦂ ({{ (p_sel (avar_b 1) Datatypes.nil) }})}) ∧ (typ_rcd {B >: ((p_sel (avar_b 1) Datatypes.nil) ↓ Leaf) <: ((p_sel (avar_b 1) Datatypes.nil) ↓ Leaf)})))})) ∧ (typ_rcd {make ⦂ (∀(((p_sel (avar_b 0) Datatypes.nil) ↓ Leaf)) ((p_sel (avar_b 1) Datatypes.nil) ↓ Leaf))}))).
Definition variables'4 := List.app variables'3 (tree :: Datatypes.nil).
Let names'4 := Replay.push tree names'3.

Theorem line_5 : List.NoDup variables'4 ->
  context'4
  ⊢ (trm_path ((pvar nil)•get))
  : ((pvar same) ↓ Key).
Proof. exact (labelled' Replay.whole'2 names'4). Qed.

Theorem line_6 : List.NoDup variables'4 ->
  context'4
  ⊢ (trm_path ((pvar same)•key))
  : (∀(⊤) ((pvar keys) ↓ Key)).
Proof. exact (labelled' Replay.whole'3 names'4). Qed.

End Program.
