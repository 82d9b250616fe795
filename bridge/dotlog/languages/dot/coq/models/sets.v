(* Types as sets of values, in a finite model. This part is the same for both developments.

   A value may have fields, a set for each type member, and pairs of an argument and a result.
   Labels are numbers here, so that membership can be computed. *)
Record model := model_of {
  value : Set;
  universe : list value;
  in_universe : forall v, List.In v universe;
  value_eq : forall v w : value, sumbool (v = w) (v <> w);
  field : value -> nat -> option value;
  member : value -> nat -> option (list value);
  calls : value -> option (list (prod value value)) }.

(* Only now, since the notation of pDOT takes the semicolon. *)
Import Definitions.

Section Sets.
Context {M : model}.
Definition set := value M -> bool.
Definition subset (S T : set) := forall v, S v = true -> T v = true.

(* A path may lead to no value, so these take an option. *)
Definition select (owner : option (value M)) a :=
  match owner with Some v => field M v a | None => None end.
Definition belongs (found : option (value M)) (T : set) :=
  match found with Some v => T v | None => false end.
Definition among (vs : list (value M)) : set :=
  fun w => if List.in_dec (value_eq M) w vs then true else false.

(* One set for each form of type. *)
Definition everything : set := fun _ => true.
Definition nothing : set := fun _ => false.
Definition meet (S T : set) : set := fun v => andb (S v) (T v).
Definition recursive (T : value M -> set) : set := fun v => T v v.
Definition with_field a (T : set) : set := fun v => belongs (field M v a) T.
Definition with_member A (L U : set) : set := fun v =>
  match member M v A with
  | Some vs => List.forallb (fun w => if among vs w then U w else negb (L w)) (universe M)
  | None => false end.
Definition projection (owner : option (value M)) A : set := fun w =>
  belongs owner (fun v => match member M v A with Some vs => among vs w | None => false end).
Definition only (found : option (value M)) : set := fun w =>
  belongs found (fun v => if value_eq M v w then true else false).
Definition functions (S : set) (T : value M -> set) : set := fun v =>
  match calls M v with
  | Some pairs => List.forallb (fun '(pair x result) => if S x then T x result else true) pairs
  | None => false end.

Lemma meet_iff S T v : meet S T v = true <-> S v = true /\ T v = true.
Proof. apply Bool.andb_true_iff. Qed.

Lemma belongs_inv found T : belongs found T = true -> exists v, found = Some v /\ T v = true.
Proof. destruct found as [v|]; [|discriminate]. exists v. split; trivial. Qed.

Lemma belongs_subset found S T : subset S T -> belongs found S = true -> belongs found T = true.
Proof. intro H. destruct found; [apply H|trivial]. Qed.

Lemma belongs_select owner a T : belongs (select owner a) T = belongs owner (with_field a T).
Proof. destruct owner; reflexivity. Qed.

Lemma belongs_only found other :
  belongs found (only other) = true <-> exists v, found = Some v /\ other = Some v.
Proof.
  split.
  - destruct found as [v|], other as [w|]; try discriminate. cbn.
    destruct (value_eq M w v) as [->|]; [|discriminate]. exists v. split; reflexivity.
  - intros [v [-> ->]]. cbn. destruct (value_eq M v v); congruence.
Qed.

Lemma within_bounds owner A L U : belongs owner (with_member A L U) = true ->
  subset L (projection owner A) /\ subset (projection owner A) U.
Proof.
  destruct owner as [v|]; [|discriminate]. unfold with_member, projection, belongs.
  destruct (member M v A) as [vs|]; [|discriminate]. rewrite List.forallb_forall. intro H.
  split; intros w I; specialize (H w (in_universe M w)).
  - destruct (among vs w); [reflexivity|]. rewrite I in H. exact H.
  - rewrite I in H. exact H.
Qed.

Lemma with_member_subset A L1 U1 L2 U2 :
  subset L2 L1 -> subset U1 U2 -> subset (with_member A L1 U1) (with_member A L2 U2).
Proof.
  intros HL HU v. unfold with_member. destruct (member M v A) as [vs|]; [|trivial].
  rewrite !List.forallb_forall. intros H w I. specialize (H w I).
  destruct (among vs w); [exact (HU w H)|].
  destruct (L2 w) eqn:E; [|reflexivity]. rewrite (HL w E) in H. exact H.
Qed.

Lemma functions_subset S1 T1 S2 T2 : subset S2 S1 ->
  (forall x, S2 x = true -> subset (T1 x) (T2 x)) -> subset (functions S1 T1) (functions S2 T2).
Proof.
  intros HS HT v. unfold functions. destruct (calls M v) as [pairs|]; [|trivial].
  rewrite !List.forallb_forall. intros H [x result] I. specialize (H _ I). cbn in H.
  destruct (S2 x) eqn:E; [|reflexivity]. rewrite (HS x E) in H. exact (HT x E result H).
Qed.

(* The values of the bound variables. A rule may mention a type with a dangling index, and then
   that index has no value. *)
Definition stack := nat -> option (value M).
Definition outermost : stack := fun _ => None.
Definition push v (s : stack) : stack := fun i => match i with O => Some v | S j => s j end.
Definition put k v (s : stack) : stack := fun i => If k = i then Some v else s i.

Lemma put_push k v w s : put (S k) v (push w s) = push w (put k v s).
Proof. apply fun_ext_1. unfold put. intros [|i]; cbn; repeat case_if; congruence. Qed.

Lemma put_outermost v : put 0 v outermost = push v outermost.
Proof. apply fun_ext_1. unfold put. intros [|i]; case_if; reflexivity. Qed.

(* The values of the free variables. *)
Definition valuation := var -> value M.
Definition update x v (r : valuation) : valuation := fun y => If x = y then v else r y.
Definition root (r : valuation) (s : stack) a :=
  match a with avar_b i => s i | avar_f x => Some (r x) end.

Lemma update_same x v r : update x v r x = v.
Proof. unfold update. case_if. reflexivity. Qed.

Lemma root_update x v r s a : x \notin fv_avar a -> root (update x v r) s a = root r s a.
Proof.
  destruct a as [i|y]; [reflexivity|]. cbn. rewrite notin_singleton. unfold update. case_if; congruence.
Qed.

Lemma root_open k x r s a : root r s (open_rec_avar k x a) = root r (put k (r x) s) a.
Proof. destruct a as [i|y]; [|reflexivity]. unfold put. cbn. case_if; reflexivity. Qed.

(* What follows holds for any meaning of types that sees only their free variables, and in which
   to open a type is to give the index a value. *)
Variable meaning : valuation -> stack -> typ -> set.
Hypothesis meaning_update : forall T x v r s,
  x \notin fv_typ T -> meaning (update x v r) s T = meaning r s T.
Hypothesis meaning_open : forall T k x r s,
  meaning r s (open_rec_typ k x T) = meaning r (put k (r x) s) T.

Definition satisfies r (G : ctx) := forall x T, binds x T G -> meaning r outermost T (r x) = true.
Definition below G S T :=
  forall r, satisfies r G -> subset (meaning r outermost S) (meaning r outermost T).

Lemma meaning_open_outermost T x r :
  meaning r outermost (open_typ x T) = meaning r (push (r x) outermost) T.
Proof. unfold open_typ. rewrite meaning_open, put_outermost. reflexivity. Qed.

Lemma satisfies_push r G x T :
  satisfies r G -> meaning r outermost T (r x) = true -> satisfies r (G & x ~ T).
Proof.
  intros HG HT y U B. destruct (binds_push_inv B) as [[-> ->]|[_ Older]]; [exact HT|exact (HG y U Older)].
Qed.

Lemma satisfies_update r G x v :
  x # G -> x \notin fv_ctx_types G -> satisfies r G -> satisfies (update x v r) G.
Proof.
  intros New Unused HG y T B. rewrite meaning_update by exact (fv_in_values_binds _ B Unused).
  unfold update. case_if; [|exact (HG y T B)]. subst y. destruct (binds_fresh_inv B New).
Qed.

(* The premise of All-<:-All is about a fresh variable, which may therefore have any value. *)
Lemma under_binder L G S T1 T2 r v :
  (forall x, x \notin L -> below (G & x ~ S) (open_typ x T1) (open_typ x T2)) ->
  satisfies r G -> meaning r outermost S v = true ->
  subset (meaning r (push v outermost) T1) (meaning r (push v outermost) T2).
Proof.
  intros H HG HS.
  destruct (var_fresh (L \u dom G \u fv_ctx_types G \u fv_typ S \u fv_typ T1 \u fv_typ T2)) as [x F].
  rewrite !notin_union in F. destruct F as [FL [FG [FT [FS [F1 F2]]]]].
  specialize (H x FL (update x v r)).
  rewrite !meaning_open_outermost, update_same, !meaning_update in H by assumption.
  apply H, satisfies_push; [apply satisfies_update; assumption|].
  rewrite update_same, meaning_update; assumption.
Qed.

(* A context as a list of bindings, newest first, so that `satisfies` can be computed. *)
Fixpoint context (B : list (prod var typ)) : ctx :=
  match B with nil => empty | cons (pair x T) B => context B & x ~ T end.
Fixpoint fits r (B : list (prod var typ)) :=
  match B with nil => true | cons (pair x T) B => andb (meaning r outermost T (r x)) (fits r B) end.

Lemma fits_satisfies r B : fits r B = true -> satisfies r (context B).
Proof.
  induction B as [|[x T] B IH]; cbn; intro H.
  - intros y U Bound. destruct (binds_empty_inv Bound).
  - apply andb_prop in H. destruct H as [HT HB]. exact (satisfies_push r _ x T (IH HB) HT).
Qed.

Definition separates r B S T := andb (fits r B)
  (List.existsb (fun v => andb (meaning r outermost S v) (negb (meaning r outermost T v))) (universe M)).

Lemma not_below r B S T : separates r B S T = true -> ~ below (context B) S T.
Proof.
  intros H Below. apply andb_prop in H. destruct H as [HB H].
  apply List.existsb_exists in H. destruct H as [v [_ H]]. apply andb_prop in H. destruct H as [HS HT].
  rewrite (Below r (fits_satisfies r B HB) v HS) in HT. discriminate.
Qed.
End Sets.

(* Distinct variables can be given any values, and distinct labels any numbers. *)
Fixpoint maps {X Y : Type} (f : X -> Y) (xs : list X) (ys : list Y) : Prop :=
  match xs, ys with cons x xs, cons y ys => f x = y /\ maps f xs ys | _, _ => True end.

Lemma assigned {X Y : Type} (other : Y) (xs : list X) :
  List.NoDup xs -> forall ys : list Y, exists f, maps f xs ys.
Proof.
  induction 1 as [|x xs Out _ IH]; intros [|y ys]; try (exists (fun _ : X => other); exact I).
  destruct (IH ys) as [f H]. exists (fun z => If x = z then y else f z). split; [case_if; reflexivity|].
  clear IH. revert ys H. induction xs as [|z xs IH]; intros [|w ys] H; try exact I.
  split; [|apply IH; [intro; apply Out; right; assumption|apply H]].
  case_if; [destruct Out; left; congruence|apply H].
Qed.

(* Two families of sets are equal if they are for each value. *)
Ltac under_lambda := lazymatch goal with |- (fun _ => _) = _ => apply fun_ext_1; intro end.

(* The tactics that apply a model to a theorem. `distinct` is its hypothesis about the sort X. *)
Ltac distinct X :=
  lazymatch goal with H : @List.NoDup X _ |- _ => H | _ => constr:(List.NoDup_nil X) end.
Ltac numbered X :=
  let H := distinct X in
  lazymatch type of H with List.NoDup ?xs => constr:(assigned O xs H (List.seq O (List.length xs))) end.
Ltac bindings_in G :=
  lazymatch G with
  | ?Outer & ?x ~ ?T => let B := bindings_in Outer in constr:(cons (pair x T) B)
  | _ => constr:(@nil (prod var typ))
  end.
Ltac rewrite_each H :=
  lazymatch type of H with
  | True => idtac
  | _ => let E := fresh in destruct H as [E H]; try rewrite E; clear E; rewrite_each H
  end.

(* `held` lists the values of the theorem's variables, and any other variable has the value `other`.
   The types are unfolded to sets, the numbers and the values put in, and the rest is computed. *)
Ltac refute_by not_subtyp not_ty_trm M held other :=
  intros;
  let types := numbered typ_label in let fields := numbered trm_label in let H := distinct var in
  let t := fresh "t" in let f := fresh "f" in let r := fresh "r" in
  let Et := fresh "Et" in let Ef := fresh "Ef" in let Er := fresh "Er" in
  destruct types as [t Et], fields as [f Ef], (assigned other _ H held) as [r Er];
  lazymatch goal with
  | |- ~ subtyp ?G ?S ?T => let B := bindings_in G in refine (not_subtyp M t f r B S T _)
  | |- ~ ty_trm ?G _ ?T => let B := bindings_in G in refine (not_ty_trm M t f r B _ T _)
  end;
  cbv -[M value universe andb negb List.existsb select belongs everything nothing meet recursive
    with_field with_member projection only functions] in Et, Ef, Er |- *;
  rewrite_each Et; rewrite_each Ef; rewrite_each Er; exact (eq_refl true).
