(* Written by dotlog, for the Definitions.v in cdot of Linyxus/cdot-calculus. *)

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
Lemma r_top B T : Sub B T typ_top. Proof. by_rule subtyp_top. Qed.
Lemma r_and1 B T U : Sub B (typ_and T U) T. Proof. by_rule subtyp_and11. Qed.
Lemma r_and2 B T U : Sub B (typ_and T U) U. Proof. by_rule subtyp_and12. Qed.
Lemma r_trans B S T U : Sub B S T -> Sub B T U -> Sub B S U.
Proof. intros One Other G H. exact (subtyp_trans (One G H) (Other G H)). Qed.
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
  | trm_case p q A t f => trm_case (o_path k u p) (o_path k u q) A (o_trm (S k) u t) (o_trm k u f)
  | trm_let t b => trm_let (o_trm k u t) (o_trm (S k) u b) end
with o_val k u v := match v with
  | val_new p A T ds => val_new (o_path (S k) u p) A (o_typ (S k) u T) (o_defs (S k) u ds)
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
Lemma r_fld_e B p a T : Typ B (v p) (typ_rcd (dec_trm a T)) -> Typ B (v (sel_field p a)) T.
Proof. by_rule ty_new_elim. Qed.
Lemma r_sel_lower B p A S T : Typ B (v p) (typ_rcd (dec_typ A S T)) -> Sub B S (typ_path p A).
Proof. by_rule subtyp_sel2. Qed.
Lemma r_sel_upper B p A S T : Typ B (v p) (typ_rcd (dec_typ A S T)) -> Sub B (typ_path p A) T.
Proof. by_rule subtyp_sel1. Qed.
Lemma r_def_typ B x bs A T : Def B x bs (def_typ A T) (dec_typ A T T). Proof. by_rule ty_def_typ. Qed.
Lemma r_def_path B x bs a q T : Typ B (v q) T -> Def B x bs (def_trm a (defp q)) (dec_trm a (typ_sngl q)).
Proof. by_rule ty_def_path. Qed.
Lemma r_one B x bs d D : Def B x bs d D -> Defs B x bs (defs_cons defs_nil d) (typ_rcd D).
Proof. by_rule ty_defs_one. Qed.
Lemma r_more B x bs ds T d D : Defs B x bs ds T -> Def B x bs d D ->
  Defs B x bs (defs_cons ds d) (typ_and T (typ_rcd D)).
Proof. intros Hs H N G HG. inversion N; subst. apply ty_defs_cons; auto using hasnt. Qed.
Lemma r_new B q A T ds : (forall z, List.NoDup (labels_of (o_defs 0 (pvar z) ds))) ->
  (forall z, Defs (cons (z, at_ z T) B) z nil (o_defs 0 (pvar z) ds) (at_ z T)) ->
  (forall z, Typ (cons (z, at_ z T) B) (tvar z) (at_ z (typ_path q A))) ->
  Typ B (trm_val (val_new q A T ds)) (typ_bnd T).
Proof.
  intros N H Tag G HG. apply ty_new_intro with (L := dom G); computing.
  apply H; under_binder. apply Tag; under_binder.
Qed.
Lemma r_def_new B x bs a q A T ds (p := p_sel (avar_f x) (cons a bs)) : tight_bounds T ->
  List.NoDup (labels_of (o_defs 0 p ds)) -> Defs B x (cons a bs) (o_defs 0 p ds) (o_typ 0 p T) ->
  Typ B (v p) (o_typ 0 p (typ_path q A)) -> Def B x bs (def_trm a (defv (val_new q A T ds))) (dec_trm a (typ_bnd T)).
Proof.
  intros Tight N H Tag G HG. eapply ty_def_new. reflexivity. exact Tight.
  computing. apply H; auto. computing. apply Tag; auto.
Qed.
Lemma r_case B p q A t f S U T : Typ B (v p) S -> Typ B (v q) U ->
  (forall z, Typ (cons (z, typ_and (typ_sngl p) (typ_path q A)) B) (o_trm 0 (pvar z) t) T) -> Typ B f T ->
  Typ B (trm_case p q A t f) T.
Proof.
  intros Hp Hq Ht Hf G HG. apply ty_case with (L := dom G) (S := S) (U := U); auto.
  computing. apply Ht. under_binder.
Qed.
Fixpoint record_labels (U : typ) : list label := match U with
  | typ_rcd D => cons (label_of_dec D) nil | typ_and T U => List.app (record_labels T) (record_labels U)
  | _ => nil end.
Fixpoint is_record (U : typ) : bool := match U with
  | typ_rcd _ | typ_bnd _ => true | typ_and T U => if is_record T then is_record U else false | _ => false end.
Fixpoint conjunct (route : list bool) (U : typ) : typ := match U with
  | typ_and T U => if List.hd true route then conjunct (List.tl route) T else conjunct (List.tl route) U
  | _ => U end.
Lemma apart (ks ls : list label) : List.NoDup (List.app ks ls) ->
  List.NoDup ks /\ List.NoDup ls /\ forall l, List.In l ks -> List.In l ls -> False.
Proof.
  induction ks as [|k ks IH]; simpl; intro N. repeat split; auto; constructor.
  inversion N as [|? ? Out Rest]; subst. rewrite List.in_app_iff in Out. destruct (IH Rest) as [K [L X]].
  repeat split; auto. constructor; auto. intros l [E|I] J; subst; eauto.
Qed.
Lemma unique U : forall route, is_record U = true -> List.NoDup (record_labels U) ->
  exists ls, unique_membership U ls (conjunct route U) /\ forall l, l \in ls -> List.In l (record_labels U).
Proof.
  induction U as [| |[A S T|a T]|T IHT U IHU| |T _| |]; simpl; intros route R N; try discriminate.
  - eexists. split. constructor. intro l. rewrite in_singleton. auto.
  - eexists. split. constructor. intro l. rewrite in_singleton. auto.
  - destruct (is_record T); try discriminate. destruct (apart _ _ N) as [NT [NU X]].
    destruct (IHT (List.tl route) eq_refl NT) as [ks [MT IT]], (IHU (List.tl route) R NU) as [ls [MU IU]].
    assert (disjoint ks ls) as D.
    { apply fset_extens; intros l I; [|rewrite in_empty in I; contradiction].
      rewrite in_inter in I. destruct I. exfalso. eauto. }
    exists (ks \u ls). split. destruct (List.hd true route); [eapply rcd_andl|eapply rcd_andr]; eauto.
    intro l. rewrite in_union, List.in_app_iff. intros [I|I]; auto.
  - eexists. split. constructor. intro l. rewrite in_empty. auto.
Qed.
Ltac inverting rule U route := intros R N E H G HG; destruct (unique U route R N) as [ls [M _]];
  rewrite E in M; eapply rule; [exact (H G HG)|exists ls; exact M].
Lemma r_fld_inv B U route a T1 T2 : is_record U = true -> List.NoDup (record_labels U) ->
  conjunct route U = typ_rcd (dec_trm a T1) -> Sub B U (typ_rcd (dec_trm a T2)) -> Sub B T1 T2.
Proof. inverting subtyp_fld_inv U route. Qed.


(* The steps, premises first. *)
Section Steps.
Context (l'A'0 l'K'1 l'S'2 l'T'3 : typ_label) (l'a'4 l'inner'5 l'up'6 : trm_label) (types_differ : @List.NoDup typ_label (l'A'0 :: l'K'1 :: l'S'2 :: l'T'3 :: nil)) (fields_differ : @List.NoDup trm_label (l'a'4 :: l'inner'5 :: l'up'6 :: nil)).
Definition differ := labels_differ _ _ types_differ fields_differ.
Definition t'0 : typ :=
  ((typ_rcd {l'S'2 >: ⊥ <: ⊤}) ∧ (typ_rcd {l'T'3 >: ⊥ <: ⊤})).
Definition g'1 (e : names) : bindings :=
  cons (e 0, t'0) nil.
Definition t'2 (e : names) : typ :=
  (typ_rcd {l'A'0 >: (typ_rcd {l'a'4 ⦂ ((pvar (e 0)) ↓ l'S'2)}) <: (typ_rcd {l'a'4 ⦂ ((pvar (e 0)) ↓ l'T'3)})}).
Definition g'3 (e : names) : bindings :=
  cons (e 0, (t'2 (up 1 e))) (g'1 (up 1 e)).
Definition t'4 (e : names) : typ :=
  (typ_rcd {l'inner'5 ⦂ (μ (typ_rcd {l'up'6 ⦂ ({{ (pvar (e 0)) }})}))}).
Definition g'5 (e : names) : bindings :=
  cons (e 0, ((typ_rcd {l'K'1 >: ⊤ <: ⊤}) ∧ (t'4 e))) (g'3 (up 1 e)).
Definition s'6 (e : names) : Sub (g'5 e) ((typ_rcd {l'K'1 >: ⊤ <: ⊤}) ∧ (t'4 e)) (typ_rcd {l'K'1 >: ⊤ <: ⊤}) :=
  r_and1 (g'5 e) (typ_rcd {l'K'1 >: ⊤ <: ⊤}) (t'4 e).
Definition s'7 (e : names) : Typ (g'5 e) (trm_path (pvar (e 0))) ((typ_rcd {l'K'1 >: ⊤ <: ⊤}) ∧ (t'4 e)) :=
  r_var (g'5 e) 0 (e 0) ((typ_rcd {l'K'1 >: ⊤ <: ⊤}) ∧ (t'4 e)) eq_refl.
Definition s'8 (e : names) : Typ (g'5 e) (trm_path (pvar (e 0))) (typ_rcd {l'K'1 >: ⊤ <: ⊤}) :=
  r_sub (g'5 e) (trm_path (pvar (e 0))) ((typ_rcd {l'K'1 >: ⊤ <: ⊤}) ∧ (t'4 e)) (typ_rcd {l'K'1 >: ⊤ <: ⊤}) (s'7 e) (s'6 e).
Definition s'9 (e : names) : Sub (g'5 e) ⊤ ((pvar (e 0)) ↓ l'K'1) :=
  r_sel_lower (g'5 e) (pvar (e 0)) l'K'1 ⊤ ⊤ (s'8 e).
Definition s'10 (e : names) : Sub (g'5 e) ((typ_rcd {l'K'1 >: ⊤ <: ⊤}) ∧ (t'4 e)) ⊤ :=
  r_top (g'5 e) ((typ_rcd {l'K'1 >: ⊤ <: ⊤}) ∧ (t'4 e)).
Definition s'11 (e : names) : Typ (g'5 e) (trm_path (pvar (e 0))) ⊤ :=
  r_sub (g'5 e) (trm_path (pvar (e 0))) ((typ_rcd {l'K'1 >: ⊤ <: ⊤}) ∧ (t'4 e)) ⊤ (s'7 e) (s'10 e).
Definition s'12 (e : names) : Typ (g'5 e) (trm_path (pvar (e 0))) ((pvar (e 0)) ↓ l'K'1) :=
  r_sub (g'5 e) (trm_path (pvar (e 0))) ⊤ ((pvar (e 0)) ↓ l'K'1) (s'11 e) (s'9 e).
Definition s'13 (e : names) : Sub (g'5 e) (μ (typ_rcd {l'up'6 ⦂ ({{ (pvar (e 0)) }})})) ⊤ :=
  r_top (g'5 e) (μ (typ_rcd {l'up'6 ⦂ ({{ (pvar (e 0)) }})})).
Definition s'14 (e : names) : Sub (g'5 e) ((typ_rcd {l'K'1 >: ⊤ <: ⊤}) ∧ (t'4 e)) (t'4 e) :=
  r_and2 (g'5 e) (typ_rcd {l'K'1 >: ⊤ <: ⊤}) (t'4 e).
Definition s'15 (e : names) : Typ (g'5 e) (trm_path (pvar (e 0))) (t'4 e) :=
  r_sub (g'5 e) (trm_path (pvar (e 0))) ((typ_rcd {l'K'1 >: ⊤ <: ⊤}) ∧ (t'4 e)) (t'4 e) (s'7 e) (s'14 e).
Definition s'16 (e : names) : Typ (g'5 e) (trm_path ((pvar (e 0))•l'inner'5)) (μ (typ_rcd {l'up'6 ⦂ ({{ (pvar (e 0)) }})})) :=
  r_fld_e (g'5 e) (pvar (e 0)) l'inner'5 (μ (typ_rcd {l'up'6 ⦂ ({{ (pvar (e 0)) }})})) (s'15 e).
Definition s'17 (e : names) : Typ (g'5 e) (trm_path ((pvar (e 0))•l'inner'5)) ⊤ :=
  r_sub (g'5 e) (trm_path ((pvar (e 0))•l'inner'5)) (μ (typ_rcd {l'up'6 ⦂ ({{ (pvar (e 0)) }})})) ⊤ (s'16 e) (s'13 e).
Definition s'18 (e : names) : Typ (g'5 e) (trm_path ((pvar (e 0))•l'inner'5)) ((pvar (e 0)) ↓ l'K'1) :=
  r_sub (g'5 e) (trm_path ((pvar (e 0))•l'inner'5)) ⊤ ((pvar (e 0)) ↓ l'K'1) (s'17 e) (s'9 e).
Definition s'19 (e : names) : Def (g'5 e) (e 0) (l'inner'5 :: nil) {l'up'6 :=p (pvar (e 0))} {l'up'6 ⦂ ({{ (pvar (e 0)) }})} :=
  r_def_path (g'5 e) (e 0) (l'inner'5 :: nil) l'up'6 (pvar (e 0)) ((typ_rcd {l'K'1 >: ⊤ <: ⊤}) ∧ (t'4 e)) (s'7 e).
Definition s'20 (e : names) : Def (g'5 e) (e 0) nil {l'inner'5 :=v (ν[(pvar (e 0))↘l'K'1]((typ_rcd {l'up'6 ⦂ ({{ (pvar (e 0)) }})})) (defs_cons defs_nil {l'up'6 :=p (pvar (e 0))}))} {l'inner'5 ⦂ (μ (typ_rcd {l'up'6 ⦂ ({{ (pvar (e 0)) }})}))} :=
  r_def_new (g'5 e) (e 0) nil l'inner'5 (pvar (e 0)) l'K'1 (typ_rcd {l'up'6 ⦂ ({{ (pvar (e 0)) }})}) (defs_cons defs_nil {l'up'6 :=p (pvar (e 0))}) ltac:(repeat split) (picked _ differ (6 :: nil) (labels_of (o_defs 0 ((pvar (e 0))•l'inner'5) (defs_cons defs_nil {l'up'6 :=p (pvar (e 0))}))) eq_refl eq_refl) (r_one _ _ _ _ _ (s'19 e)) (s'18 e).
Definition s'21 (e : names) : Def (g'5 e) (e 0) nil {l'K'1 ⦂= ⊤} {l'K'1 >: ⊤ <: ⊤} :=
  r_def_typ (g'5 e) (e 0) nil l'K'1 ⊤.
Definition t'22 (e : names) : defs :=
  (defs_cons (defs_cons defs_nil {l'K'1 ⦂= ⊤}) {l'inner'5 :=v (ν[(pvar (e 0))↘l'K'1]((typ_rcd {l'up'6 ⦂ ({{ (pvar (e 0)) }})})) (defs_cons defs_nil {l'up'6 :=p (pvar (e 0))}))}).
Definition s'23 (e : names) : Defs (g'5 e) (e 0) nil (t'22 e) ((typ_rcd {l'K'1 >: ⊤ <: ⊤}) ∧ (t'4 e)) :=
  r_more (g'5 e) (e 0) nil (defs_cons defs_nil {l'K'1 ⦂= ⊤}) (typ_rcd {l'K'1 >: ⊤ <: ⊤}) {l'inner'5 :=v (ν[(pvar (e 0))↘l'K'1]((typ_rcd {l'up'6 ⦂ ({{ (pvar (e 0)) }})})) (defs_cons defs_nil {l'up'6 :=p (pvar (e 0))}))} {l'inner'5 ⦂ (μ (typ_rcd {l'up'6 ⦂ ({{ (pvar (e 0)) }})}))} (r_one _ _ _ _ _ (s'21 e)) (s'20 e).
Definition t'24 : typ :=
  (typ_rcd {l'up'6 ⦂ ({{ (p_sel (avar_b 1) nil) }})}).
Definition t'25 : typ :=
  ((typ_rcd {l'K'1 >: ⊤ <: ⊤}) ∧ (typ_rcd {l'inner'5 ⦂ (μ t'24)})).
Definition t'26 : defs :=
  (defs_cons defs_nil {l'up'6 :=p (p_sel (avar_b 1) nil)}).
Definition t'27 : defs :=
  (defs_cons (defs_cons defs_nil {l'K'1 ⦂= ⊤}) {l'inner'5 :=v (ν[(p_sel (avar_b 1) nil)↘l'K'1](t'24) t'26)}).
Definition t'28 : trm :=
  (trm_val (ν[(p_sel (avar_b 0) nil)↘l'K'1](t'25) t'27)).
Definition s'29 (e : names) : Typ (g'3 e) t'28 (μ t'25) :=
  r_new (g'3 e) (p_sel (avar_b 0) nil) l'K'1 t'25 t'27 (fun z => (picked _ differ (5 :: 1 :: nil) (labels_of (o_defs 0 (pvar z) t'27)) eq_refl eq_refl)) (fun z => (s'23 (push z e))) (fun z => (s'12 (push z e))).
Definition whole'1 :=
  let _ := differ in fun e H => s'29 e _ (holds_context (g'3 e) H).
Definition g'31 (e : names) : bindings :=
  cons (e 0, (μ t'25)) (g'3 (up 1 e)).
Definition s'32 (e : names) : Typ (g'31 e) (trm_path (pvar (e 1))) (t'2 (up 2 e)) :=
  r_var (g'31 e) 1 (e 1) (t'2 (up 2 e)) eq_refl.
Definition s'33 (e : names) : Sub (g'31 e) ((pvar (e 1)) ↓ l'A'0) (typ_rcd {l'a'4 ⦂ ((pvar (e 2)) ↓ l'T'3)}) :=
  r_sel_upper (g'31 e) (pvar (e 1)) l'A'0 (typ_rcd {l'a'4 ⦂ ((pvar (e 2)) ↓ l'S'2)}) (typ_rcd {l'a'4 ⦂ ((pvar (e 2)) ↓ l'T'3)}) (s'32 e).
Definition s'34 (e : names) : Sub (g'31 e) (typ_rcd {l'a'4 ⦂ ((pvar (e 2)) ↓ l'S'2)}) ((pvar (e 1)) ↓ l'A'0) :=
  r_sel_lower (g'31 e) (pvar (e 1)) l'A'0 (typ_rcd {l'a'4 ⦂ ((pvar (e 2)) ↓ l'S'2)}) (typ_rcd {l'a'4 ⦂ ((pvar (e 2)) ↓ l'T'3)}) (s'32 e).
Definition s'35 (e : names) : Sub (g'31 e) (typ_rcd {l'a'4 ⦂ ((pvar (e 2)) ↓ l'S'2)}) (typ_rcd {l'a'4 ⦂ ((pvar (e 2)) ↓ l'T'3)}) :=
  r_trans (g'31 e) (typ_rcd {l'a'4 ⦂ ((pvar (e 2)) ↓ l'S'2)}) ((pvar (e 1)) ↓ l'A'0) (typ_rcd {l'a'4 ⦂ ((pvar (e 2)) ↓ l'T'3)}) (s'34 e) (s'33 e).
Definition s'36 (e : names) : Sub (g'31 e) ((pvar (e 2)) ↓ l'S'2) ((pvar (e 2)) ↓ l'T'3) :=
  r_fld_inv (g'31 e) (typ_rcd {l'a'4 ⦂ ((pvar (e 2)) ↓ l'S'2)}) nil l'a'4 ((pvar (e 2)) ↓ l'S'2) ((pvar (e 2)) ↓ l'T'3) eq_refl (picked _ differ (4 :: nil) (record_labels (typ_rcd {l'a'4 ⦂ ((pvar (e 2)) ↓ l'S'2)})) eq_refl eq_refl) eq_refl (s'35 e).
Definition whole'2 :=
  let _ := differ in fun e H => s'36 e _ (holds_context (g'31 e) H).
Definition s'38 (e : names) : Sub (g'31 e) (μ t'25) ⊤ :=
  r_top (g'31 e) (μ t'25).
Definition s'39 (e : names) : Typ (g'31 e) (trm_path (pvar (e 0))) (μ t'25) :=
  r_var (g'31 e) 0 (e 0) (μ t'25) eq_refl.
Definition s'40 (e : names) : Typ (g'31 e) (trm_path (pvar (e 0))) ⊤ :=
  r_sub (g'31 e) (trm_path (pvar (e 0))) (μ t'25) ⊤ (s'39 e) (s'38 e).
Definition s'41 (e : names) : Sub (g'31 e) (({{ (pvar (e 0)) }}) ∧ ((pvar (e 0)) ↓ l'K'1)) ⊤ :=
  r_top (g'31 e) (({{ (pvar (e 0)) }}) ∧ ((pvar (e 0)) ↓ l'K'1)).
Definition g'42 (e : names) : bindings :=
  cons (e 0, (({{ (pvar (e 1)) }}) ∧ ((pvar (e 1)) ↓ l'K'1))) (g'31 (up 1 e)).
Definition s'43 (e : names) : Typ (g'42 e) (trm_path (pvar (e 0))) (({{ (pvar (e 1)) }}) ∧ ((pvar (e 1)) ↓ l'K'1)) :=
  r_var (g'42 e) 0 (e 0) (({{ (pvar (e 1)) }}) ∧ ((pvar (e 1)) ↓ l'K'1)) eq_refl.
Definition s'44 (e : names) : Typ (g'42 e) (trm_path (pvar (e 0))) ⊤ :=
  r_sub (g'42 e) (trm_path (pvar (e 0))) (({{ (pvar (e 1)) }}) ∧ ((pvar (e 1)) ↓ l'K'1)) ⊤ (s'43 e) (sub_weaken 1 (g'42 e) _ _ (s'41 (up 1 e))).
Definition t'45 (e : names) : trm :=
  (trm_case (pvar (e 0)) (pvar (e 0)) l'K'1 (trm_path (p_sel (avar_b 0) nil)) (trm_path (pvar (e 0)))).
Definition s'46 (e : names) : Typ (g'31 e) (t'45 e) ⊤ :=
  r_case (g'31 e) (pvar (e 0)) (pvar (e 0)) l'K'1 (trm_path (p_sel (avar_b 0) nil)) (trm_path (pvar (e 0))) (μ t'25) (μ t'25) ⊤ (s'39 e) (s'39 e) (fun z => (s'44 (push z e))) (s'40 e).
Definition whole'3 :=
  let _ := differ in fun e H => s'46 e _ (holds_context (g'31 e) H).
End Steps.
End Replay.

Section Program.
Context (A K S T : typ_label) (a inner up : trm_label) (e' proof o : var)
  (types' : @List.NoDup typ_label (A :: K :: S :: T :: Datatypes.nil))
  (fields' : @List.NoDup trm_label (a :: inner :: up :: Datatypes.nil)).
Local Notation labelled' f' := (f' A K S T a inner up types' fields').
Definition context'0 : ctx := empty.
Definition variables'0 : list var := Datatypes.nil.
Let names'0 := Replay.nobody.

Definition context'1 := context'0 & e' ~ ((typ_rcd {S >: ⊥ <: ⊤}) ∧ (typ_rcd {T >: ⊥ <: ⊤})).
Definition variables'1 := List.app variables'0 (e' :: nil).
Let names'1 := Replay.push e' names'0.

Definition context'2 := context'1 & proof ~ (typ_rcd {A >: (typ_rcd {a ⦂ ((pvar e') ↓ S)}) <: (typ_rcd {a ⦂ ((pvar e') ↓ T)})}).
Definition variables'2 := List.app variables'1 (proof :: nil).
Let names'2 := Replay.push proof names'1.

Theorem o_typed' : List.NoDup variables'2 ->
  context'2
  ⊢ (trm_val (ν[(p_sel (avar_b 0) nil)↘K](((typ_rcd {K >: ⊤ <: ⊤}) ∧ (typ_rcd {inner ⦂ (μ (typ_rcd {up ⦂ ({{ (p_sel (avar_b 1) nil) }})}))}))) (defs_cons (defs_cons defs_nil {K ⦂= ⊤}) {inner :=v (ν[(p_sel (avar_b 1) nil)↘K]((typ_rcd {up ⦂ ({{ (p_sel (avar_b 1) nil) }})})) (defs_cons defs_nil {up :=p (p_sel (avar_b 1) nil)}))})))
  : (μ ((typ_rcd {K >: ⊤ <: ⊤}) ∧ (typ_rcd {inner ⦂ (μ (typ_rcd {up ⦂ ({{ (p_sel (avar_b 1) nil) }})}))}))).
Proof. exact (labelled' Replay.whole'1 names'2). Qed.

Definition context'3 := context'2 & o ~ (μ ((typ_rcd {K >: ⊤ <: ⊤}) ∧ (typ_rcd {inner ⦂ (μ (typ_rcd {up ⦂ ({{ (p_sel (avar_b 1) nil) }})}))}))).
Definition variables'3 := List.app variables'2 (o :: nil).
Let names'3 := Replay.push o names'2.

Theorem line_4 : List.NoDup variables'3 ->
  context'3
  ⊢ ((pvar e') ↓ S)
  <: ((pvar e') ↓ T).
Proof. exact (labelled' Replay.whole'2 names'3). Qed.

Theorem line_5 : List.NoDup variables'3 ->
  context'3
  ⊢ (trm_case (pvar o) (pvar o) K (trm_path (p_sel (avar_b 0) nil)) (trm_path (pvar o)))
  : ⊤.
Proof. exact (labelled' Replay.whole'3 names'3). Qed.

End Program.
