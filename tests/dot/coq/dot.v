(* Written by dotlog, for the Definitions.v in src/simple-proof/proof of amaurremi/dot-calculus. *)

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
Lemma holds_skip n : forall B G, holds B G -> holds (List.skipn n B) G.
Proof. induction n; intros B G H. exact H. destruct H. constructor. apply IHn. assumption. Qed.
Lemma typ_weaken n B t T : Typ (List.skipn n B) t T -> Typ B t T.
Proof. intros H G HG. apply H, holds_skip, HG. Qed.
Lemma sub_weaken n B S T : Sub (List.skipn n B) S T -> Sub B S T.
Proof. intros H G HG. apply H, holds_skip, HG. Qed.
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
Lemma r_and1 B T U : Sub B (typ_and T U) T. Proof. by_rule subtyp_and11. Qed.
Lemma r_and2 B T U : Sub B (typ_and T U) U. Proof. by_rule subtyp_and12. Qed.
Lemma r_sub B t T U : Typ B t T -> Sub B T U -> Typ B t U. Proof. by_rule ty_sub. Qed.
Lemma r_fld B a T U : Sub B T U -> Sub B (typ_rcd (dec_trm a T)) (typ_rcd (dec_trm a U)).
Proof. by_rule subtyp_fld. Qed.
Lemma found n B x T G : List.nth_error B n = Some (x, T) -> holds B G -> binds x T G.
Proof. intros E H. exact (proj1 (List.Forall_forall _ _) H _ (List.nth_error_In _ _ E)). Qed.
Definition o_var k u a := match a with avar_b i => if Nat.eqb k i then avar_f u else a | _ => a end.
Fixpoint o_typ k u T := match T with
  | typ_rcd D => typ_rcd (o_dec k u D) | typ_and T U => typ_and (o_typ k u T) (o_typ k u U)
  | typ_sel x A => typ_sel (o_var k u x) A | typ_bnd T => typ_bnd (o_typ (S k) u T)
  | typ_all T U => typ_all (o_typ k u T) (o_typ (S k) u U) | _ => T end
with o_dec k u D := match D with
  | dec_typ A T U => dec_typ A (o_typ k u T) (o_typ k u U) | dec_trm a T => dec_trm a (o_typ k u T) end.
Fixpoint o_trm k u t := match t with
  | trm_var x => trm_var (o_var k u x) | trm_val v => trm_val (o_val k u v)
  | trm_sel x a => trm_sel (o_var k u x) a | trm_app f x => trm_app (o_var k u f) (o_var k u x)
  | trm_let t b => trm_let (o_trm k u t) (o_trm (S k) u b) end
with o_val k u v := match v with
  | val_new T ds => val_new (o_typ (S k) u T) (o_defs (S k) u ds)
  | val_lambda T t => val_lambda (o_typ k u T) (o_trm (S k) u t) end
with o_def k u d := match d with
  | def_typ A T => def_typ A (o_typ k u T) | def_trm a t => def_trm a (o_trm k u t) end
with o_defs k u ds := match ds with
  | defs_nil => defs_nil | defs_cons ds d => defs_cons (o_defs k u ds) (o_def k u d) end.
Lemma e_var k u a : open_rec_avar k u a = o_var k u a.
Proof. destruct a; simpl. apply decided. reflexivity. Qed.
Lemma e_typ T k u : open_rec_typ k u T = o_typ k u T
with e_dec D k u : open_rec_dec k u D = o_dec k u D.
Proof. - destruct T; simpl; f_equal; auto using e_var. - destruct D; simpl; f_equal; auto. Qed.
Lemma e_trm t k u : open_rec_trm k u t = o_trm k u t
with e_val v k u : open_rec_val k u v = o_val k u v
with e_def d k u : open_rec_def k u d = o_def k u d
with e_defs ds k u : open_rec_defs k u ds = o_defs k u ds.
Proof.
  - destruct t; simpl; f_equal; auto using e_var.
  - destruct v; simpl; f_equal; auto using e_typ.
  - destruct d; simpl; f_equal; auto using e_typ.
  - destruct ds; simpl; f_equal; auto.
Qed.
Ltac computing := intros; unfold open_typ, open_trm, open_defs; rewrite ?e_typ, ?e_trm, ?e_defs.
Definition Def B d D := forall G, holds B G -> ty_def G d D.
Definition Defs B ds T := List.NoDup (labels_of ds) -> forall G, holds B G -> ty_defs G ds T.
Local Notation v x := (trm_var (avar_f x)).
Lemma r_var B n x T : List.nth_error B n = Some (x, T) -> Typ B (v x) T.
Proof. intros E G H. apply ty_var. exact (found n B x T G E H). Qed.
Lemma r_all_i B T t U : (forall z, Typ (cons (z, T) B) (o_trm 0 z t) (o_typ 0 z U)) ->
  Typ B (trm_val (val_lambda T t)) (typ_all T U).
Proof. intros H G HG. apply ty_all_intro with (L := dom G). computing. apply H. under_binder. Qed.
Lemma r_all_e B f x S T : Typ B (v f) (typ_all S T) -> Typ B (v x) S ->
  Typ B (trm_app (avar_f f) (avar_f x)) (o_typ 0 x T).
Proof. rewrite <- e_typ. by_rule ty_all_elim. Qed.
Lemma r_let B t u T U : Typ B t T -> (forall z, Typ (cons (z, T) B) (o_trm 0 z u) U) -> Typ B (trm_let t u) U.
Proof. intros Ht H G HG. apply ty_let with (L := dom G) (T := T). auto. computing. apply H. under_binder. Qed.
Lemma r_new B T ds : (forall z, List.NoDup (labels_of (o_defs 0 z ds))) ->
  (forall z, Defs (cons (z, o_typ 0 z T) B) (o_defs 0 z ds) (o_typ 0 z T)) -> Typ B (trm_val (val_new T ds)) (typ_bnd T).
Proof. intros N H G HG. apply ty_new_intro with (L := dom G). computing. apply H; under_binder. Qed.
Lemma r_fld_e B x a T : Typ B (v x) (typ_rcd (dec_trm a T)) -> Typ B (trm_sel (avar_f x) a) T.
Proof. by_rule ty_new_elim. Qed.
Lemma r_rec_i B x T : Typ B (v x) (o_typ 0 x T) -> Typ B (v x) (typ_bnd T).
Proof. rewrite <- e_typ. by_rule ty_rec_intro. Qed.
Lemma r_rec_e B x T : Typ B (v x) (typ_bnd T) -> Typ B (v x) (o_typ 0 x T).
Proof. rewrite <- e_typ. by_rule ty_rec_elim. Qed.
Lemma r_and_i B x T U : Typ B (v x) T -> Typ B (v x) U -> Typ B (v x) (typ_and T U).
Proof. by_rule ty_and_intro. Qed.
Lemma r_sel_lower B x A S T : Typ B (v x) (typ_rcd (dec_typ A S T)) -> Sub B S (typ_sel (avar_f x) A).
Proof. by_rule subtyp_sel2. Qed.
Lemma r_sel_upper B x A S T : Typ B (v x) (typ_rcd (dec_typ A S T)) -> Sub B (typ_sel (avar_f x) A) T.
Proof. by_rule subtyp_sel1. Qed.
Lemma r_def_typ B A T : Def B (def_typ A T) (dec_typ A T T). Proof. by_rule ty_def_typ. Qed.
Lemma r_def_trm B a t T : Typ B t T -> Def B (def_trm a t) (dec_trm a T). Proof. by_rule ty_def_trm. Qed.
Lemma r_one B d D : Def B d D -> Defs B (defs_cons defs_nil d) (typ_rcd D). Proof. by_rule ty_defs_one. Qed.
Lemma r_more B ds T d D : Defs B ds T -> Def B d D -> Defs B (defs_cons ds d) (typ_and T (typ_rcd D)).
Proof. intros Hs H N G HG. inversion N; subst. apply ty_defs_cons; auto using hasnt. Qed.


(* The steps, premises first. *)
Section Steps.
Context (l'A'0 l'C'1 : typ_label) (l'a'2 l'c'3 : trm_label) (types_differ : @List.NoDup typ_label (l'A'0 :: l'C'1 :: nil)) (fields_differ : @List.NoDup trm_label (l'a'2 :: l'c'3 :: nil)).
Definition differ := labels_differ _ _ types_differ fields_differ.
Definition t'0 : typ :=
  (typ_rcd (dec_typ l'A'0 typ_bot (typ_rcd (dec_trm l'a'2 typ_top)))).
Definition g'1 (e : names) : bindings :=
  cons (e 0, t'0) nil.
Definition g'2 (e : names) : bindings :=
  cons (e 0, (typ_sel (avar_f (e 1)) l'A'0)) (g'1 (up 1 e)).
Definition t'3 : typ :=
  (typ_bnd (typ_rcd (dec_typ l'C'1 typ_top typ_top))).
Definition t'4 : typ :=
  (typ_rcd (dec_trm l'c'3 (typ_sel (avar_b 0) l'A'0))).
Definition t'5 : typ :=
  (typ_bnd (typ_and (typ_rcd (dec_typ l'A'0 t'3 t'3)) t'4)).
Definition g'6 (e : names) : bindings :=
  cons (e 0, t'5) (g'2 (up 1 e)).
Definition s'7 (e : names) : Typ (g'6 e) (trm_var (avar_f (e 0))) t'5 :=
  r_var (g'6 e) 0 (e 0) t'5 eq_refl.
Definition s'8 (e : names) : Typ (g'2 e) (trm_val (val_lambda t'5 (trm_var (avar_b 0)))) (typ_all t'5 t'5) :=
  r_all_i (g'2 e) t'5 (trm_var (avar_b 0)) t'5 (fun z => (s'7 (push z e))).
Definition g'9 (e : names) : bindings :=
  cons (e 0, (typ_all t'5 t'5)) (g'2 (up 1 e)).
Definition t'10 : typ :=
  (typ_and (typ_rcd (dec_typ l'A'0 t'3 t'3)) (typ_rcd (dec_trm l'c'3 t'3))).
Definition g'11 (e : names) : bindings :=
  cons (e 0, t'10) (g'9 (up 1 e)).
Definition s'12 (e : names) : Def (g'11 e) (def_typ l'A'0 t'3) (dec_typ l'A'0 t'3 t'3) :=
  r_def_typ (g'11 e) l'A'0 t'3.
Definition g'13 (e : names) : bindings :=
  cons (e 0, (typ_rcd (dec_typ l'C'1 typ_top typ_top))) (g'11 (up 1 e)).
Definition s'14 (e : names) : Def (g'13 e) (def_typ l'C'1 typ_top) (dec_typ l'C'1 typ_top typ_top) :=
  r_def_typ (g'13 e) l'C'1 typ_top.
Definition t'15 : trm :=
  (trm_val (val_new (typ_rcd (dec_typ l'C'1 typ_top typ_top)) (defs_cons defs_nil (def_typ l'C'1 typ_top)))).
Definition s'16 (e : names) : Typ (g'11 e) t'15 t'3 :=
  r_new (g'11 e) (typ_rcd (dec_typ l'C'1 typ_top typ_top)) (defs_cons defs_nil (def_typ l'C'1 typ_top)) (fun z => (picked _ differ (1 :: nil) (labels_of (o_defs 0 z (defs_cons defs_nil (def_typ l'C'1 typ_top)))) eq_refl eq_refl)) (fun z => (r_one _ _ _ (s'14 (push z e)))).
Definition s'17 (e : names) : Def (g'11 e) (def_trm l'c'3 t'15) (dec_trm l'c'3 t'3) :=
  r_def_trm (g'11 e) l'c'3 t'15 t'3 (s'16 e).
Definition t'18 : defs :=
  (defs_cons (defs_cons defs_nil (def_typ l'A'0 t'3)) (def_trm l'c'3 t'15)).
Definition s'19 (e : names) : Defs (g'11 e) t'18 t'10 :=
  r_more (g'11 e) (defs_cons defs_nil (def_typ l'A'0 t'3)) (typ_rcd (dec_typ l'A'0 t'3 t'3)) (def_trm l'c'3 t'15) (dec_trm l'c'3 t'3) (r_one _ _ _ (s'12 e)) (s'17 e).
Definition s'20 (e : names) : Typ (g'9 e) (trm_val (val_new t'10 t'18)) (typ_bnd t'10) :=
  r_new (g'9 e) t'10 t'18 (fun z => (picked _ differ (3 :: 0 :: nil) (labels_of (o_defs 0 z t'18)) eq_refl eq_refl)) (fun z => (s'19 (push z e))).
Definition s'21 (e : names) : Typ (g'9 e) (trm_var (avar_f (e 0))) (typ_all t'5 t'5) :=
  r_var (g'9 e) 0 (e 0) (typ_all t'5 t'5) eq_refl.
Definition g'22 (e : names) : bindings :=
  cons (e 0, (typ_bnd t'10)) (g'9 (up 1 e)).
Definition s'23 (e : names) : Typ (g'22 e) (trm_var (avar_f (e 0))) (typ_bnd t'10) :=
  r_var (g'22 e) 0 (e 0) (typ_bnd t'10) eq_refl.
Definition s'24 (e : names) : Typ (g'22 e) (trm_var (avar_f (e 0))) t'10 :=
  r_rec_e (g'22 e) (e 0) t'10 (s'23 e).
Definition s'25 (e : names) : Sub (g'2 e) t'10 (typ_rcd (dec_typ l'A'0 t'3 t'3)) :=
  r_and1 (g'2 e) (typ_rcd (dec_typ l'A'0 t'3 t'3)) (typ_rcd (dec_trm l'c'3 t'3)).
Definition s'26 (e : names) : Typ (g'22 e) (trm_var (avar_f (e 0))) (typ_rcd (dec_typ l'A'0 t'3 t'3)) :=
  r_sub (g'22 e) (trm_var (avar_f (e 0))) t'10 (typ_rcd (dec_typ l'A'0 t'3 t'3)) (s'24 e) (sub_weaken 2 (g'22 e) _ _ (s'25 (up 2 e))).
Definition s'27 (e : names) : Sub (g'2 e) t'10 (typ_rcd (dec_trm l'c'3 t'3)) :=
  r_and2 (g'2 e) (typ_rcd (dec_typ l'A'0 t'3 t'3)) (typ_rcd (dec_trm l'c'3 t'3)).
Definition s'28 (e : names) : Typ (g'22 e) (trm_var (avar_f (e 0))) (typ_rcd (dec_trm l'c'3 t'3)) :=
  r_sub (g'22 e) (trm_var (avar_f (e 0))) t'10 (typ_rcd (dec_trm l'c'3 t'3)) (s'24 e) (sub_weaken 2 (g'22 e) _ _ (s'27 (up 2 e))).
Definition s'29 (e : names) : Sub (g'22 e) t'3 (typ_sel (avar_f (e 0)) l'A'0) :=
  r_sel_lower (g'22 e) (e 0) l'A'0 t'3 t'3 (s'26 e).
Definition t'30 (e : names) : typ :=
  (typ_rcd (dec_trm l'c'3 (typ_sel (avar_f (e 0)) l'A'0))).
Definition s'31 (e : names) : Sub (g'22 e) (typ_rcd (dec_trm l'c'3 t'3)) (t'30 e) :=
  r_fld (g'22 e) l'c'3 t'3 (typ_sel (avar_f (e 0)) l'A'0) (s'29 e).
Definition s'32 (e : names) : Typ (g'22 e) (trm_var (avar_f (e 0))) (t'30 e) :=
  r_sub (g'22 e) (trm_var (avar_f (e 0))) (typ_rcd (dec_trm l'c'3 t'3)) (t'30 e) (s'28 e) (s'31 e).
Definition t'33 (e : names) : typ :=
  (typ_and (typ_rcd (dec_typ l'A'0 t'3 t'3)) (t'30 e)).
Definition s'34 (e : names) : Typ (g'22 e) (trm_var (avar_f (e 0))) (t'33 e) :=
  r_and_i (g'22 e) (e 0) (typ_rcd (dec_typ l'A'0 t'3 t'3)) (t'30 e) (s'26 e) (s'32 e).
Definition s'35 (e : names) : Typ (g'22 e) (trm_var (avar_f (e 0))) t'5 :=
  r_rec_i (g'22 e) (e 0) (typ_and (typ_rcd (dec_typ l'A'0 t'3 t'3)) t'4) (s'34 e).
Definition s'36 (e : names) : Typ (g'22 e) (trm_app (avar_f (e 1)) (avar_f (e 0))) t'5 :=
  r_all_e (g'22 e) (e 1) (e 0) t'5 t'5 (typ_weaken 1 (g'22 e) _ _ (s'21 (up 1 e))) (s'35 e).
Definition t'37 (e : names) : trm :=
  (trm_let (trm_val (val_new t'10 t'18)) (trm_app (avar_f (e 0)) (avar_b 0))).
Definition s'38 (e : names) : Typ (g'9 e) (t'37 e) t'5 :=
  r_let (g'9 e) (trm_val (val_new t'10 t'18)) (trm_app (avar_f (e 0)) (avar_b 0)) (typ_bnd t'10) t'5 (s'20 e) (fun z => (s'36 (push z e))).
Definition t'39 : trm :=
  (trm_let (trm_val (val_new t'10 t'18)) (trm_app (avar_b 1) (avar_b 0))).
Definition t'40 : trm :=
  (trm_let (trm_val (val_lambda t'5 (trm_var (avar_b 0)))) t'39).
Definition s'41 (e : names) : Typ (g'2 e) t'40 t'5 :=
  r_let (g'2 e) (trm_val (val_lambda t'5 (trm_var (avar_b 0)))) t'39 (typ_all t'5 t'5) t'5 (s'8 e) (fun z => (s'38 (push z e))).
Definition whole'1 :=
  let _ := differ in fun e H => s'41 e _ (holds_context (g'2 e) H).
Definition s'43 (e : names) : Typ (g'6 e) (trm_var (avar_f (e 1))) (typ_sel (avar_f (e 2)) l'A'0) :=
  r_var (g'6 e) 1 (e 1) (typ_sel (avar_f (e 2)) l'A'0) eq_refl.
Definition s'44 (e : names) : Typ (g'6 e) (trm_var (avar_f (e 2))) t'0 :=
  r_var (g'6 e) 2 (e 2) t'0 eq_refl.
Definition s'45 (e : names) : Sub (g'6 e) (typ_sel (avar_f (e 2)) l'A'0) (typ_rcd (dec_trm l'a'2 typ_top)) :=
  r_sel_upper (g'6 e) (e 2) l'A'0 typ_bot (typ_rcd (dec_trm l'a'2 typ_top)) (s'44 e).
Definition s'46 (e : names) : Typ (g'6 e) (trm_var (avar_f (e 1))) (typ_rcd (dec_trm l'a'2 typ_top)) :=
  r_sub (g'6 e) (trm_var (avar_f (e 1))) (typ_sel (avar_f (e 2)) l'A'0) (typ_rcd (dec_trm l'a'2 typ_top)) (s'43 e) (s'45 e).
Definition s'47 (e : names) : Typ (g'6 e) (trm_sel (avar_f (e 1)) l'a'2) typ_top :=
  r_fld_e (g'6 e) (e 1) l'a'2 typ_top (s'46 e).
Definition g'48 (e : names) : bindings :=
  cons (e 0, typ_top) (g'6 (up 1 e)).
Definition s'49 (e : names) : Typ (g'48 e) (trm_var (avar_f (e 0))) typ_top :=
  r_var (g'48 e) 0 (e 0) typ_top eq_refl.
Definition t'50 (e : names) : trm :=
  (trm_val (val_lambda typ_top (trm_var (avar_f (e 0))))).
Definition s'51 (e : names) : Typ (g'48 e) (t'50 e) (typ_all typ_top typ_top) :=
  r_all_i (g'48 e) typ_top (trm_var (avar_f (e 0))) typ_top (fun z => (typ_weaken 1 (cons (z, typ_top) (g'48 e)) _ _ (s'49 e))).
Definition t'52 : trm :=
  (trm_val (val_lambda typ_top (trm_var (avar_b 1)))).
Definition s'53 (e : names) : Typ (g'6 e) (trm_let (trm_sel (avar_f (e 1)) l'a'2) t'52) (typ_all typ_top typ_top) :=
  r_let (g'6 e) (trm_sel (avar_f (e 1)) l'a'2) t'52 typ_top (typ_all typ_top typ_top) (s'47 e) (fun z => (s'51 (push z e))).
Definition whole'2 :=
  let _ := differ in fun e H => s'53 e _ (holds_context (g'6 e) H).
End Steps.
End Replay.

Section Program.
Context (A C : typ_label) (a c : trm_label) (x y o : var)
  (types' : @List.NoDup typ_label (A :: C :: Datatypes.nil))
  (fields' : @List.NoDup trm_label (a :: c :: Datatypes.nil)).
Local Notation labelled' f' := (f' A C a c types' fields').
Definition context'0 : ctx := empty.
Definition variables'0 : list var := Datatypes.nil.
Let names'0 := Replay.nobody.

Definition context'1 := context'0 & x ~ (typ_rcd (dec_typ A typ_bot (typ_rcd (dec_trm a typ_top)))).
Definition variables'1 := List.app variables'0 (x :: nil).
Let names'1 := Replay.push x names'0.

Definition context'2 := context'1 & y ~ (typ_sel (avar_f x) A).
Definition variables'2 := List.app variables'1 (y :: nil).
Let names'2 := Replay.push y names'1.

Theorem o_typed' : List.NoDup variables'2 ->
  context'2
  ⊢ (trm_let (trm_val (val_lambda (typ_bnd (typ_and (typ_rcd (dec_typ A (typ_bnd (typ_rcd (dec_typ C typ_top typ_top))) (typ_bnd (typ_rcd (dec_typ C typ_top typ_top))))) (typ_rcd (dec_trm c (typ_sel (avar_b 0) A))))) (trm_var (avar_b 0)))) (trm_let (trm_val (val_new (typ_and (typ_rcd (dec_typ A (typ_bnd (typ_rcd (dec_typ C typ_top typ_top))) (typ_bnd (typ_rcd (dec_typ C typ_top typ_top))))) (typ_rcd (dec_trm c (typ_bnd (typ_rcd (dec_typ C typ_top typ_top)))))) (defs_cons (defs_cons defs_nil (def_typ A (typ_bnd (typ_rcd (dec_typ C typ_top typ_top))))) (def_trm c (trm_val (val_new (typ_rcd (dec_typ C typ_top typ_top)) (defs_cons defs_nil (def_typ C typ_top)))))))) (trm_app (avar_b 1) (avar_b 0))))
  : (typ_bnd (typ_and (typ_rcd (dec_typ A (typ_bnd (typ_rcd (dec_typ C typ_top typ_top))) (typ_bnd (typ_rcd (dec_typ C typ_top typ_top))))) (typ_rcd (dec_trm c (typ_sel (avar_b 0) A))))).
Proof. exact (labelled' Replay.whole'1 names'2). Qed.

Definition context'3 := context'2 & o ~ (typ_bnd (typ_and (typ_rcd (dec_typ A (typ_bnd (typ_rcd (dec_typ C typ_top typ_top))) (typ_bnd (typ_rcd (dec_typ C typ_top typ_top))))) (typ_rcd (dec_trm c (typ_sel (avar_b 0) A))))).
Definition variables'3 := List.app variables'2 (o :: nil).
Let names'3 := Replay.push o names'2.

Theorem line_4 : List.NoDup variables'3 ->
  context'3
  ⊢ (trm_let (trm_sel (avar_f y) a) (trm_val (val_lambda typ_top (trm_var (avar_b 1)))))
  : (typ_all typ_top typ_top).
Proof. exact (labelled' Replay.whole'2 names'3). Qed.

End Program.
